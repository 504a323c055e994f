package org.signalbox.ra.api.smpp;

/** One request cannot be served. The connection goes on. */
public final class SmppException extends Exception {
    private final int status;

    public SmppException(int status, String reason) {
        super(reason, null, false, false);
        this.status = status;
    }

    public int status() {
        return status;
    }
}
