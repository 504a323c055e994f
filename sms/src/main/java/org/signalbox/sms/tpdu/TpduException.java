package org.signalbox.sms.tpdu;

/** Bytes that are not the TPDU that they claim to be. */
public final class TpduException extends Exception {
    private final int failureCause;

    TpduException(int failureCause, String message) {
        super(message, null, false, false);
        this.failureCause = failureCause;
    }
    /** Returns the TP-FCS that tells the sender. */
    public int failureCause() {
        return failureCause;
    }
}
