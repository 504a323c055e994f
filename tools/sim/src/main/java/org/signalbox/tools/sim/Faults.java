package org.signalbox.tools.sim;

import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.signalbox.ra.api.map.MapError;

/** The ways in which a network element or a handset can be told to misbehave. Safe on any thread. */
public abstract class Faults {
    private volatile boolean mute;
    private volatile Duration delay = Duration.ZERO;
    private @Nullable MapError error;
    private int errorsLeft;

    Faults() {}

    /** While mute, requests are neither acted on nor answered. */
    public final void mute(boolean mute) {
        this.mute = mute;
    }

    /** Requests are acted on at once, and answered this much later. */
    public final void delay(Duration delay) {
        this.delay = delay;
    }

    /** Answers the next requests with this error. */
    public final synchronized void failNext(int count, MapError error) {
        this.error = error;
        errorsLeft = count;
    }

    final void clearFaults() {
        mute(false);
        delay(Duration.ZERO);
        synchronized (this) {
            errorsLeft = 0;
        }
    }

    final boolean isMute() {
        return mute;
    }

    final Duration answerDelay() {
        return delay;
    }

    final synchronized Optional<MapError> takeError() {
        if (errorsLeft <= 0) {
            return Optional.empty();
        }
        errorsLeft--;
        return Optional.ofNullable(error);
    }
}
