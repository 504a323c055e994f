package org.signalbox.ra.ss7.link;

import org.jspecify.annotations.Nullable;

/** Ends one message, which is answered with ERR. The association stays up. */
final class M3uaException extends Exception {
    private final M3uaError error;
    private final @Nullable Long routingContext;

    M3uaException(M3uaError error, String detail) {
        this(error, detail, null);
    }

    M3uaException(M3uaError error, String detail, @Nullable Long routingContext) {
        super(detail, null, false, false);
        this.error = error;
        this.routingContext = routingContext;
    }

    M3uaError error() {
        return error;
    }

    @Nullable
    Long routingContext() {
        return routingContext;
    }
}
