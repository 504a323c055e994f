package org.signalbox.ra.api.adaptor;

import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntSupplier;
import java.util.function.LongSupplier;

/**
 * Has a socket's thread take what other threads have queued for it. It does so at once while there is little, and once a
 * millisecond under load: waking a thread and writing to a socket cost more than a message does.
 */
public final class Gatherer {
    static final long PERIOD_NANOS = TimeUnit.MILLISECONDS.toNanos(1);
    /** So many in one period count as load. */
    static final int MANY = 8;

    private final ScheduledExecutorService thread;
    private final IntSupplier take;
    private final LongSupplier nanos;
    private final AtomicBoolean due = new AtomicBoolean();
    private long periodStart;
    private int inPeriod;

    /** {@code take} runs on the thread, and returns how many it took. */
    public Gatherer(ScheduledExecutorService thread, IntSupplier take) {
        this(thread, take, System::nanoTime);
    }

    Gatherer(ScheduledExecutorService thread, IntSupplier take, LongSupplier nanos) {
        this.thread = thread;
        this.take = take;
        this.nanos = nanos;
        periodStart = nanos.getAsLong();
    }

    /** Call it after each addition to the queue, on any thread. It does nothing once the thread has ended. */
    public void request() {
        if (!due.get() && due.compareAndSet(false, true)) {
            try {
                thread.execute(this::onRequest);
            } catch (RejectedExecutionException ended) {
                due.set(false);
            }
        }
    }

    private void onRequest() {
        long now = nanos.getAsLong();
        if (now - periodStart > PERIOD_NANOS) {
            periodStart = now;
            inPeriod = 0;
        }
        if (inPeriod < MANY) {
            due.set(false);
            inPeriod += take.getAsInt();
        } else {
            takeAndWait();
        }
    }

    private void afterPeriod() {
        periodStart = nanos.getAsLong();
        if (inPeriod < MANY) {
            onRequest();
        } else {
            inPeriod = takeAndWait();
        }
    }

    /** Returns how many it took. */
    @SuppressWarnings("FutureReturnValueIgnored") // The timer ends with the thread.
    private int takeAndWait() {
        // The timer is set first, so that the queue is taken again even if taking throws.
        thread.schedule(this::afterPeriod, PERIOD_NANOS, TimeUnit.NANOSECONDS);
        return take.getAsInt();
    }
}
