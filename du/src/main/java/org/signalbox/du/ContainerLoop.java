package org.signalbox.du;

import java.time.Duration;
import java.util.Timer;
import java.util.concurrent.RejectedExecutionException;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.signalbox.ra.api.node.EventLoop;
import org.signalbox.slee.Container;

/** The container's thread as the event loop. What a closing adaptor still hands to it after its end is dropped. */
record ContainerLoop(Container container) implements EventLoop {
    private static final Logger LOG = LogManager.getLogger(ContainerLoop.class);

    @Override
    public void execute(Runnable task) {
        try {
            container.execute(task);
        } catch (RejectedExecutionException stopped) {
            LOG.debug("A task came after the stop");
        }
    }

    @Override
    public Timer schedule(Duration delay, Runnable task) {
        try {
            return container.schedule(delay, task)::cancel;
        } catch (RejectedExecutionException stopped) {
            return () -> {};
        }
    }
}
