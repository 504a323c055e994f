package org.signalbox.ra.api.path;

/** Why a message is not taken. Each way in has its own code for each. */
public enum Refusal {
    /** Nobody has this address, or the sender must not learn whether anybody has. */
    UNKNOWN_RECIPIENT,
    BARRED,
    MALFORMED,
    DUPLICATE,
    /** Temporary: the recipient's queue is at its limit. */
    QUEUE_FULL,
    /** Temporary: the store is at its limit, or the node is stopping. */
    CONGESTED,
    /** Temporary: the database or a server that a step needs does not answer. */
    UNAVAILABLE;

    public boolean isTemporary() {
        return this == QUEUE_FULL || this == CONGESTED || this == UNAVAILABLE;
    }
}
