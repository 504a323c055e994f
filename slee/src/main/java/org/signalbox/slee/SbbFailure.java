package org.signalbox.slee;

import static java.util.Objects.requireNonNull;

/** Carries whatever an SBB threw to the place that contains it. */
final class SbbFailure extends Exception {
    SbbFailure(Throwable reason) {
        super(null, reason, false, false);
    }

    Throwable reason() {
        return requireNonNull(getCause());
    }
}
