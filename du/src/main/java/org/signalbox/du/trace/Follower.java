package org.signalbox.du.trace;

import java.time.Instant;
import org.signalbox.ra.api.http.ResponseStream;

/** One reader. Its stream's buffer is bounded, and what does not fit there is counted as lost. */
final class Follower {
    private final ResponseStream stream;
    private long lost;

    Follower(ResponseStream stream) {
        this.stream = stream;
    }

    synchronized void send(Batch batch) {
        lost += batch.lost();
        if (batch.records() > 0 && !stream.offer(batch.blocks().toArray())) {
            lost += batch.records();
        }
    }

    /** Tells the total of the losses, so that a report that does not fit is made up for by the next. */
    synchronized void report(Instant now) {
        stream.offer(Pcapng.statistics(now, lost));
    }

    synchronized void close(Instant now) {
        report(now);
        stream.close();
    }
}
