package org.signalbox.tools.sim;

import java.time.Instant;
import org.signalbox.sms.GlobalTitle;
import org.signalbox.sms.Octets;
import org.signalbox.sms.tpdu.Tpdu;

/**
 * One TPDU that a handset took.
 *
 * @param via the MSC or SGSN that brought it
 * @param more moreMessagesToSend of the MAP operation
 * @param raw the TPDU as it crossed the link
 */
public record Received(
        Instant time, GlobalTitle serviceCentre, GlobalTitle via, int version, boolean more, Octets raw, Tpdu tpdu) {}
