package org.signalbox.ra.api.node;

import java.util.function.DoubleSupplier;

/** Named counters and gauges. Labels come in name and value pairs, and their values must be from a bounded set. */
public interface Metrics {
    /** Returns the counter with this name and these labels, making it on first use. */
    Counter counter(String name, String... labels);

    void gauge(String name, DoubleSupplier value, String... labels);

    /** A count that only rises. Safe on any thread. */
    interface Counter {
        void increment();
    }
}
