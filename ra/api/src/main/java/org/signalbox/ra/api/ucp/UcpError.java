package org.signalbox.ra.api.ucp;

import java.util.stream.Stream;

/** The error codes of a negative result. */
public enum UcpError {
    CHECKSUM(1),
    SYNTAX(2),
    NOT_SUPPORTED(3),
    /** UCP has no code for "try later", and centres use this one for it. */
    NOT_ALLOWED(4),
    BARRED(5),
    RECIPIENT_INVALID(6),
    AUTHENTICATION(7),
    TIME_INVALID(22),
    MESSAGE_TYPE_NOT_SUPPORTED(23),
    TOO_LONG(24);

    private final int code;

    UcpError(int code) {
        this.code = code;
    }

    public int code() {
        return code;
    }

    static boolean isPermanent(int code) {
        return Stream.of(SYNTAX, NOT_SUPPORTED, BARRED, RECIPIENT_INVALID, MESSAGE_TYPE_NOT_SUPPORTED, TOO_LONG)
                .anyMatch(error -> error.code == code);
    }
}
