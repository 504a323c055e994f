package org.signalbox.ra.api.billing;

/** Which way a short message went, as seen by the centre whose statement it is. */
public enum Direction {
    SENT,
    RECEIVED;

    public Direction opposite() {
        return this == SENT ? RECEIVED : SENT;
    }
}
