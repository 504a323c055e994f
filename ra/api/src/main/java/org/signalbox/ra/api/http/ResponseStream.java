package org.signalbox.ra.api.http;

import java.util.concurrent.CompletionStage;

/** The body of a streamed response. Safe on any thread, and never blocks. */
public interface ResponseStream extends AutoCloseable {
    /** Queues bytes. Returns false, and drops them, if the stream has ended or the client is a megabyte behind. */
    boolean offer(byte[] bytes);

    /**
     * Queues bytes of any size, for a writer that waits for the stage before it writes again. The stage completes on the
     * event thread once they are sent, and fails if the client has gone.
     */
    CompletionStage<?> write(byte[] bytes);

    /** Runs the task on the event thread when the stream ends for any reason. Only a write notices a client that left. */
    void onEnd(Runnable task);

    /** Breaks the connection, so that the client cannot take a part for the whole. */
    void abort();

    /** Ends the body after what is queued. */
    @Override
    void close();
}
