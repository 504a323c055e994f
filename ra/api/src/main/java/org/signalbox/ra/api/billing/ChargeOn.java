package org.signalbox.ra.api.billing;

import org.signalbox.ra.api.path.Outcome;

/** Which messages are charged for. */
public enum ChargeOn {
    /** Every one that was acknowledged, however it ended. */
    SUBMISSION,
    DELIVERY;

    public boolean charges(Outcome.State state) {
        return this == SUBMISSION || state == Outcome.State.DELIVERED;
    }
}
