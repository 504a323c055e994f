package org.signalbox.slee;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.signalbox.slee.ScriptedSbb.Command;

class EventThreadTest extends ContainerFixture {
    @Test
    void aFullQueueRefusesEventsButNotTasksOrAnEnd() throws Exception {
        start("a", 0, BY_ACTIVITY);
        CompletableFuture<Void> gate = new CompletableFuture<>();
        Container.Activity call = container.startActivity("call");
        container.execute(gate::join);
        for (int i = 0; i < CAPACITY; i++) {
            int number = i;
            assertThat(call.fire(new Command("", (sbb, activity) -> seen.add(number)), null, failed -> {}))
                    .isTrue();
        }
        assertThat(container.fire("refused", seen::add)).isFalse();
        assertThat(container.waitingEvents()).isEqualTo(CAPACITY);
        call.end();
        container.execute(() -> seen.add(CAPACITY));
        gate.complete(null);
        drain();
        assertThat(seen).isEqualTo(IntStream.rangeClosed(0, CAPACITY).boxed().toList());
        assertThat(journal.ends).containsExactly("call");
        assertThat(container.waitingEvents()).isZero();
    }

    @Test
    void everyAcceptedEventIsDeliveredEvenWhileClosing() throws Exception {
        start("a", 0, BY_ACTIVITY);
        AtomicInteger accepted = new AtomicInteger();
        AtomicInteger done = new AtomicInteger();
        AtomicBoolean closed = new AtomicBoolean();
        List<Thread> senders = Stream.generate(() -> new Thread(() -> {
                    while (!closed.get()) {
                        if (container.fire("event", failed -> done.incrementAndGet())) {
                            accepted.incrementAndGet();
                        } else {
                            Thread.yield();
                        }
                    }
                }))
                .limit(3)
                .toList();
        senders.forEach(Thread::start);
        try {
            eventually(() -> done.get() > 1000);
            container.close();
        } finally {
            closed.set(true);
        }
        for (Thread sender : senders) {
            sender.join();
        }
        assertThat(done).hasValue(accepted.get());
        assertThat(container.fire("late", seen::add)).isFalse();
        assertThatThrownBy(() -> container.execute(() -> {})).isInstanceOf(RejectedExecutionException.class);
    }

    @Test
    void cancelledTimersAreFreedAtOnce() {
        for (int i = 0; i < 50_000; i++) {
            container.schedule(Duration.ofHours(1), () -> seen.add("cancelled")).cancel();
        }
        assertThat(container.waitingTasks()).isZero();
        container.schedule(Duration.ofMillis(5), () -> seen.add(container.isEventThread()));
        eventually(() -> !seen.isEmpty());
        assertThat(seen).containsExactly(true);
    }

    @Test
    void aTaskOrCallbackThatThrowsOrInterruptsHarmsNoOther() throws Exception {
        container.execute(() -> {
            throw new StackOverflowError();
        });
        container.fire("event", failed -> {
            throw new IllegalStateException();
        });
        container.execute(() -> Thread.currentThread().interrupt());
        assertThat(CompletableFuture.supplyAsync(Thread::interrupted, container).get())
                .isFalse();
    }
}
