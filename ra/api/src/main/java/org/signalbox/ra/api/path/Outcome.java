package org.signalbox.ra.api.path;

/** Where a message stands, with a short cause such as {@code unknown-subscriber}, or an empty one. */
public record Outcome(State state, String cause) {
    public static final Outcome DELIVERED = new Outcome(State.DELIVERED, "");

    /** All but the first are final. */
    public enum State {
        PENDING,
        DELIVERED,
        EXPIRED,
        UNDELIVERABLE,
        /** Screened out. */
        REJECTED,
        CANCELLED,
        REPLACED,
        /** Handed over, and never reported on. */
        UNKNOWN
    }
}
