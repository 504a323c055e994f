package org.signalbox.ra.api.adaptor;

/** The node cannot start. The message tells the operator why and what to do, and is shown without a stack trace. */
public final class StartException extends Exception {
    public StartException(String message) {
        super(message);
    }

    public StartException(String message, Throwable cause) {
        super(message, cause);
    }
}
