package org.signalbox.tools.sim;

import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** Waits on a condition, for a limited time. */
public final class Waits {
    /** Long enough for a busy machine. */
    public static final Duration PATIENCE = Duration.ofSeconds(30);

    private static final Duration POLL = Duration.ofMillis(10);

    private Waits() {}

    /** Returns once the condition holds. Otherwise throws, with the complaint as it stands at the end. */
    public static void until(BooleanSupplier condition, Duration limit, Supplier<String> complaint) {
        long start = System.nanoTime();
        while (!condition.getAsBoolean()) {
            if (System.nanoTime() - start > limit.toNanos()) {
                throw new SimulatorException(complaint.get());
            }
            pause(POLL);
        }
    }

    public static void pause(Duration time) {
        try {
            Thread.sleep(time.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new SimulatorException("interrupted while waiting", e);
        }
    }
}
