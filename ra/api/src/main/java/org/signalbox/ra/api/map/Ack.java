package org.signalbox.ra.api.map;

import org.signalbox.sms.Octets;

/** A result that says yes. It may carry a transfer-layer report in sm-RP-UI. */
public record Ack(Octets report) {
    public static final Ack EMPTY = new Ack(Octets.EMPTY);
}
