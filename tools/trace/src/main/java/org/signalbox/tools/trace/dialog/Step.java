package org.signalbox.tools.trace.dialog;

import java.util.List;
import org.signalbox.tools.trace.tcap.Values;

/**
 * One message of a dialog.
 *
 * @param time nanoseconds since 1970
 * @param forward whether it goes from the dialog's initiator to its responder
 * @param message such as {@code Begin}, {@code UDTS} or {@code IAM}
 * @param cause why it ends the dialog abnormally, or nothing
 * @param values what the dialogue portion holds
 */
public record Step(
        long time, long frame, boolean forward, String message, String cause, Values values, List<Action> actions) {}
