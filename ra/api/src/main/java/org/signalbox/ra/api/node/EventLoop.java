package org.signalbox.ra.api.node;

import java.time.Duration;
import java.util.concurrent.Executor;

/**
 * The one thread on which services run. Events, timers and the completion of every stage that a provider returns all
 * come on it, so services need no locks and must never block.
 */
public interface EventLoop extends Executor {
    /** Runs the task once, on this thread, after the delay. */
    Timer schedule(Duration delay, Runnable task);

    /** A task that has yet to run. */
    interface Timer {
        void cancel();
    }
}
