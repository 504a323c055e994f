package org.signalbox.ra.api.adaptor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class GathererTest {
    private final Queue<Runnable> ready = new ArrayDeque<>();
    private final Queue<Runnable> timers = new ArrayDeque<>();
    private final List<Integer> batches = new ArrayList<>();
    private long now;
    private int queued;
    private boolean failing;

    private final ScheduledThreadPoolExecutor thread = new ScheduledThreadPoolExecutor(0) {
        @Override
        public void execute(Runnable task) {
            if (isShutdown()) {
                throw new RejectedExecutionException();
            }
            ready.add(task);
        }

        @Override
        public ScheduledFuture<?> schedule(Runnable task, long delay, TimeUnit unit) {
            timers.add(task);
            return null;
        }
    };
    private final Gatherer gatherer = new Gatherer(thread, this::take, () -> now);

    @Test
    void littleTrafficNeverWaits() {
        for (int i = 0; i < 100; i++) {
            add(2);
            now += Gatherer.PERIOD_NANOS / 2;
        }
        assertThat(batches).hasSize(100).containsOnly(2);
        assertThat(timers).isEmpty();
    }

    @Test
    void underLoadItTakesOnceAPeriodAndThenAtOnceAgain() {
        add(Gatherer.MANY);
        add(1);
        add(3);
        add(20);
        assertThat(batches).containsExactly(Gatherer.MANY, 1);
        endPeriod();
        assertThat(batches).last().isEqualTo(23);
        while (!timers.isEmpty()) {
            endPeriod();
        }
        batches.clear();
        add(1);
        assertThat(batches).containsExactly(1);
    }

    @Test
    void nothingIsLeftBehindInAnyRhythm() {
        Random random = new Random(1);
        for (int round = 0; round < 2000; round++) {
            for (int i = random.nextInt(6); i > 0; i--) {
                add(1 + random.nextInt(12));
                now += random.nextLong(Gatherer.PERIOD_NANOS);
            }
            if (!timers.isEmpty()) {
                endPeriod();
            }
            assertThat(queued).isZero();
            assertThat(timers).hasSizeLessThanOrEqualTo(1);
        }
    }

    @Test
    void itGoesOnAfterAFailureUnderLoad() {
        add(Gatherer.MANY);
        failing = true;
        assertThatThrownBy(() -> add(1)).isInstanceOf(IllegalStateException.class);
        failing = false;
        endPeriod();
        assertThat(queued).isZero();
    }

    @Test
    void anEndedThreadIsNoError() {
        thread.shutdown();
        add(1);
        assertThat(batches).isEmpty();
    }

    private void add(int count) {
        queued += count;
        gatherer.request();
        while (!ready.isEmpty()) {
            ready.remove().run();
        }
    }

    private void endPeriod() {
        now += Gatherer.PERIOD_NANOS;
        timers.remove().run();
    }

    private int take() {
        if (failing) {
            throw new IllegalStateException();
        }
        int taken = queued;
        queued = 0;
        batches.add(taken);
        return taken;
    }
}
