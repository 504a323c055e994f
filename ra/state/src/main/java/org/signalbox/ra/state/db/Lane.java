package org.signalbox.ra.state.db;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Function;
import org.signalbox.ra.api.state.StoreException;

/** A thread with a bounded queue of jobs, which it takes in batches and completes on the event thread. */
final class Lane implements AutoCloseable {
    private static final int MOST_WAITING = 100_000;
    private static final long POLL_MILLIS = 100;
    private final BlockingQueue<Job<?>> waiting = new LinkedBlockingQueue<>(MOST_WAITING);
    private final AtomicInteger unfinished = new AtomicInteger();
    private final Thread thread;
    private final Executor events;
    private volatile boolean closed;

    /** After a batch of several jobs, the next begins no sooner than {@code spacing} after it did, and so is larger. */
    Lane(String name, int batchSize, Duration spacing, Sql sql, Executor events, Consumer<List<Job<?>>> runner) {
        this.events = events;
        thread = new Thread(
                () -> {
                    try (sql) {
                        serve(batchSize, spacing, runner);
                    }
                },
                name);
        thread.setDaemon(true);
        thread.start();
    }

    <T> CompletionStage<T> submit(Function<? super SqlTransaction, T> work) {
        Job<T> job = new Job<>(work);
        unfinished.incrementAndGet();
        if (closed || !waiting.offer(job)) {
            job.fail(new StoreException(closed ? "the store is closed" : "the database is too far behind", null));
            finish(List.of(job));
        }
        return job.stage();
    }

    boolean isBusy() {
        return unfinished.get() > 0;
    }

    private void serve(int batchSize, Duration spacing, Consumer<List<Job<?>>> runner) {
        try {
            while (!closed || !waiting.isEmpty()) {
                Job<?> first = waiting.poll(POLL_MILLIS, TimeUnit.MILLISECONDS);
                if (first != null) {
                    List<Job<?>> batch = new ArrayList<>(List.of(first));
                    waiting.drainTo(batch, batchSize - 1);
                    long next = System.nanoTime() + spacing.toNanos();
                    runner.accept(batch);
                    finish(batch);
                    if (batch.size() > 1 && batch.size() < batchSize) {
                        LockSupport.parkNanos(next - System.nanoTime());
                    }
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void finish(List<Job<?>> batch) {
        events.execute(() -> {
            batch.forEach(Job::complete);
            unfinished.addAndGet(-batch.size());
        });
    }

    @Override
    public void close() {
        closed = true;
        try {
            thread.join(Duration.ofSeconds(5).toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
