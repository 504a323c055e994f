package org.signalbox.ra.ss7.isup;

import org.jspecify.annotations.Nullable;
import org.signalbox.ra.api.isup.Call;

/** What a circuit waits for. An idle circuit has no state. Times are in nanoseconds of a monotonic clock. */
sealed interface CircuitState {
    /** Returns when the wait is over. */
    long deadline();

    /**
     * An IAM has come, and more digits are wanted.
     *
     * @param via the node through which the SAMs came, or null before the first
     */
    record Collecting(Call call, @Nullable Integer via, long deadline) implements CircuitState {}

    /** REL has been sent, and is repeated at T1 until RLC comes or T5 ends. */
    record Releasing(int cause, long t5Ends, long deadline) implements CircuitState {}

    /** RSC has been sent, and is repeated until RLC comes: at T16 until {@code slowFrom}, and then at T17. */
    record Resetting(long slowFrom, long deadline) implements CircuitState {}

    /** A message came for a call that this node does not have. Unless another node claims it, the circuit is reset. */
    record Asking(long deadline) implements CircuitState {}
}
