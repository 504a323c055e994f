package org.signalbox.tools.load;

import java.util.Locale;

/** The kinds of traffic that a load is mixed from. */
public enum Traffic {
    /** From a handset to a handset that is on. */
    MO(Expected.AT_ONCE),
    /** The same in three full parts, each of which counts as a message. */
    LONG(Expected.AT_ONCE),
    /** From a foreign SMSC, which asks for the route and delivers to where it is told. */
    HOME_ROUTED(Expected.AT_ONCE),
    /** From an application, which asks for a receipt. */
    SMPP(Expected.AT_ONCE),
    /** A diverted call to a handset that is off, and comes back later. */
    CALL(Expected.NEVER),
    /** To a handset that is off, and comes back later. */
    ABSENT(Expected.LATER),
    /** Its first delivery fails at the MSC. */
    FAILING(Expected.LATER),
    /** The HLR does not answer the first question about it. */
    TIMEOUT(Expected.LATER),
    /** To one handset that never comes back. */
    FLOOD(Expected.NEVER),
    /** To the numbers of an HLR that never answers. */
    DEAD_HLR(Expected.NEVER);

    private final Expected delivery;

    Traffic(Expected delivery) {
        this.delivery = delivery;
    }

    /** Returns the name by which a user knows it. */
    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    boolean isDelivered() {
        return delivery != Expected.NEVER;
    }

    boolean isDeliveredAtOnce() {
        return delivery == Expected.AT_ONCE;
    }

    private enum Expected {
        AT_ONCE,
        LATER,
        NEVER
    }
}
