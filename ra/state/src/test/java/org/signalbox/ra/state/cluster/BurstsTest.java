package org.signalbox.ra.state.cluster;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Test;

class BurstsTest {
    private final Queue<Runnable> events = new ConcurrentLinkedQueue<>();

    @Test
    void eachCallOfABurstHasItsOwnOutcomeAndASilentOneTimesOut() {
        Bursts bursts = new Bursts(events::add, Duration.ofMillis(50));
        CompletableFuture<String> answered =
                bursts.call(() -> completedFuture("yes")).toCompletableFuture();
        CompletableFuture<String> refused = bursts.<String>call(() -> {
                    throw new IllegalStateException("no");
                })
                .toCompletableFuture();
        CompletableFuture<String> silent =
                bursts.call(CompletableFuture<String>::new).toCompletableFuture();
        assertThat(answered).isNotDone();
        await().until(() -> {
            for (Runnable task = events.poll(); task != null; task = events.poll()) {
                task.run();
            }
            return silent.isDone();
        });
        assertThat(answered).isCompletedWithValue("yes");
        assertThatThrownBy(refused::join).hasRootCauseMessage("no");
        assertThatThrownBy(silent::join).hasCauseInstanceOf(TimeoutException.class);
    }
}
