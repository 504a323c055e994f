package org.signalbox.ra.smpp;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.ScheduledExecutorService;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.signalbox.ra.api.adaptor.Gatherer;

/** Runs tasks on the connections' thread, in order. Under load they are gathered, so that their PDUs share a write. */
final class ThreadTasks implements Executor {
    private static final Logger LOG = LogManager.getLogger(ThreadTasks.class);
    /** After so many, the thread reads its sockets again. */
    private static final int MOST_AT_ONCE = 4096;

    private final Queue<Runnable> waiting = new ConcurrentLinkedQueue<>();
    private final Gatherer gatherer;

    ThreadTasks(ScheduledExecutorService thread) {
        gatherer = new Gatherer(thread, this::runWaiting);
    }

    @Override
    public void execute(Runnable task) {
        waiting.add(task);
        gatherer.request();
    }

    private int runWaiting() {
        for (int done = 0; done < MOST_AT_ONCE; done++) {
            Runnable task = waiting.poll();
            if (task == null) {
                return done;
            }
            try {
                task.run();
            } catch (RuntimeException e) {
                LOG.error("A task of an SMPP connection failed", e);
            }
        }
        gatherer.request();
        return MOST_AT_ONCE;
    }
}
