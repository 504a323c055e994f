package org.signalbox.ra.state.cluster;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.signalbox.ra.api.node.Stages;

/**
 * Starts calls of Hazelcast on the event thread, side by side after the work that it has in hand. Each call wakes one of
 * Hazelcast's threads, which costs more than the call does. A burst of calls wakes it once, and has one timer.
 */
final class Bursts {
    private final Queue<Call<?>> waiting = new ConcurrentLinkedQueue<>();
    private final AtomicBoolean due = new AtomicBoolean();
    private final Executor events;
    private final Duration patience;

    private record Call<R>(Supplier<CompletionStage<R>> operation, CompletableFuture<R> answer) {}

    Bursts(Executor events, Duration patience) {
        this.events = events;
        this.patience = patience;
    }

    /** The stage completes on the event thread, and fails if there is no answer in time. */
    <R> CompletionStage<R> call(Supplier<CompletionStage<R>> operation) {
        Call<R> call = new Call<>(operation, new CompletableFuture<>());
        waiting.add(call);
        if (due.compareAndSet(false, true)) {
            events.execute(this::startAll);
        }
        return call.answer();
    }

    private void startAll() {
        due.set(false);
        List<Call<?>> burst = new ArrayList<>();
        for (Call<?> call = waiting.poll(); call != null; call = waiting.poll()) {
            burst.add(call);
        }
        if (burst.isEmpty()) {
            return;
        }
        AtomicInteger open = new AtomicInteger(burst.size());
        CompletableFuture<Boolean> answered = new CompletableFuture<>();
        Stages.then(
                answered.orTimeout(patience.toMillis(), TimeUnit.MILLISECONDS),
                inTime -> {},
                late -> burst.forEach(call -> events.execute(() -> call.answer().completeExceptionally(late))));
        Runnable onAnswer = () -> {
            if (open.decrementAndGet() == 0) {
                answered.complete(true);
            }
        };
        burst.forEach(call -> start(call, onAnswer));
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Watching Hazelcast's stage would wake another of its threads.
    private <R> void start(Call<R> call, Runnable onAnswer) {
        CompletionStage<R> started;
        try {
            started = call.operation().get();
        } catch (RuntimeException e) {
            started = CompletableFuture.failedFuture(e);
        }
        started.handleAsync(
                (result, failure) -> {
                    onAnswer.run();
                    events.execute(() -> {
                        if (failure == null) {
                            call.answer().complete(result);
                        } else {
                            call.answer().completeExceptionally(failure);
                        }
                    });
                    return true;
                },
                Runnable::run);
    }
}
