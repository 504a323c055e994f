package org.signalbox.ra.ucp;

import org.signalbox.ra.api.ucp.UcpError;

/** A fault that ends one operation with a negative result. The session goes on. The message names no user's text. */
final class OperationException extends Exception {
    private final UcpError error;

    OperationException(UcpError error, String message) {
        super(message, null, false, false);
        this.error = error;
    }

    static OperationException syntax(String message) {
        return new OperationException(UcpError.SYNTAX, message);
    }

    UcpError error() {
        return error;
    }

    String why() {
        return String.valueOf(getMessage());
    }
}
