package org.signalbox.ra.ss7.map;

import java.time.Duration;
import java.util.function.LongSupplier;

/**
 * Decides when new dialogs are turned away unread. A burst may pile up a long way. But a node that is offered more than
 * it can do works best with a short queue, so once the limit is reached it drops, until the pressure has gone. Safe on
 * any thread.
 */
final class Overload {
    static final int BURST = 10_000;
    static final int SUSTAINED = 2000;
    static final Duration RECOVERY = Duration.ofSeconds(1);

    private final LongSupplier nanoTime;
    private long lastRefusal;

    Overload(LongSupplier nanoTime) {
        this.nanoTime = nanoTime;
        lastRefusal = nanoTime.getAsLong() - RECOVERY.toNanos();
    }

    /** Takes the number of messages that wait for the event thread, and of submissions that wait for their answer. */
    synchronized boolean refuses(int backlog) {
        if (backlog < SUSTAINED) {
            return false;
        }
        long now = nanoTime.getAsLong();
        if (backlog < BURST && now - lastRefusal >= RECOVERY.toNanos()) {
            return false;
        }
        lastRefusal = now;
        return true;
    }
}
