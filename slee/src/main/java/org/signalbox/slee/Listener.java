package org.signalbox.slee;

import java.time.Instant;
import javax.slee.facilities.Level;
import org.jspecify.annotations.Nullable;

/** Receives what SBBs report, on the event thread. */
public interface Listener {
    default void alarm(Notice alarm) {}

    default void trace(Notice trace) {}

    /** Returns the least severe level of trace that is wanted from a service. */
    default Level traceLevel(Service service) {
        return Level.INFO;
    }

    /** Says that an SBB threw. The container logs only one failure a second for each service. */
    default void failed(Service service, Throwable cause) {}

    /** An alarm or a trace. Its type and message are the SBB's own text. */
    record Notice(
            Service service,
            Level level,
            String type,
            String message,
            @Nullable Throwable cause,
            Instant time) {}
}
