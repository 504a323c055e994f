package org.signalbox.tools.trace.story;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.signalbox.tools.trace.dialog.Numbers;

/** Something that one dialog leaves for a later one to find: a message that is under way, a lookup, a failure. */
final class Clue {
    final Plot plot;
    final long time;
    /** The recipient's number, or nothing if it is unknown. */
    final String recipient;

    String imsi = "";
    /** The global titles or point codes between which the dialog ran. */
    String from = "";

    String to = "";
    int hop;
    boolean submitted;
    /** Whether a later dialog has followed this clue. */
    boolean used;

    boolean succeeded;
    /** For a long message, the parts that were seen. */
    @Nullable
    BitSet parts;

    Clue(Plot plot, long time, String recipient) {
        this.plot = plot;
        this.time = time;
        this.recipient = recipient;
    }

    boolean isFor(String number) {
        return !recipient.isEmpty() && Numbers.same(recipient, number);
    }
}
