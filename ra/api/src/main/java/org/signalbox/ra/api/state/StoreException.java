package org.signalbox.ra.api.state;

import org.jspecify.annotations.Nullable;

/** The database is away, full or too far behind. The same work may succeed later. */
public final class StoreException extends RuntimeException {
    public StoreException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
