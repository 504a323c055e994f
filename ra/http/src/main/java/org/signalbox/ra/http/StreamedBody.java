package org.signalbox.ra.http;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.io.EofException;
import org.eclipse.jetty.util.Callback;
import org.signalbox.ra.api.http.ResponseStream;
import org.signalbox.ra.api.node.Stages;

/** Queues what a service writes, and gives Jetty one write at a time. */
final class StreamedBody implements ResponseStream {
    private static final int MOST_QUEUED = 1 << 20;

    private final Content.Sink sink;
    private final Callback exchange;
    private final Executor events;
    private final Executor threads;
    private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
    private final ByteArrayOutputStream queued = new ByteArrayOutputStream();
    private final List<CompletableFuture<Boolean>> waiting = new ArrayList<>();
    private boolean writing;
    private boolean closing;
    private boolean broken;

    StreamedBody(Content.Sink sink, Callback exchange, Executor events, Executor threads) {
        this.sink = sink;
        this.exchange = exchange;
        this.events = events;
        this.threads = threads;
    }

    @Override
    public synchronized boolean offer(byte[] bytes) {
        if (closing || queued.size() > MOST_QUEUED) {
            return false;
        }
        queued.writeBytes(bytes);
        wake();
        return true;
    }

    @Override
    public synchronized CompletionStage<?> write(byte[] bytes) {
        CompletableFuture<Boolean> sent = new CompletableFuture<>();
        if (offer(bytes)) {
            waiting.add(sent);
        } else {
            settle(List.of(sent), false);
        }
        return sent;
    }

    @Override
    public void onEnd(Runnable task) {
        Stages.watch(ended.thenRunAsync(task, events));
    }

    @Override
    public synchronized void abort() {
        broken = true;
        close();
    }

    @Override
    public synchronized void close() {
        if (!closing) {
            closing = true;
            wake();
        }
    }

    private void wake() {
        if (!writing) {
            writing = true;
            try {
                threads.execute(this::flush);
            } catch (RejectedExecutionException stopped) {
                fail(List.of(), stopped);
            }
        }
    }

    private void flush() {
        byte[] bytes;
        boolean last;
        boolean aborted;
        List<CompletableFuture<Boolean>> writers;
        synchronized (this) {
            bytes = queued.toByteArray();
            queued.reset();
            writers = List.copyOf(waiting);
            waiting.clear();
            last = closing;
            aborted = broken;
        }
        if (aborted) {
            fail(writers, new EofException("the stream was aborted"));
        } else {
            sink.write(
                    last,
                    ByteBuffer.wrap(bytes),
                    Callback.from(() -> sent(writers, last), failure -> fail(writers, failure)));
        }
    }

    private void sent(List<CompletableFuture<Boolean>> writers, boolean last) {
        settle(writers, true);
        if (last) {
            exchange.succeeded();
            ended.complete(true);
            return;
        }
        synchronized (this) {
            writing = false;
            if (closing || queued.size() > 0 || !waiting.isEmpty()) {
                wake();
            }
        }
    }

    private void fail(List<CompletableFuture<Boolean>> writers, Throwable failure) {
        settle(writers, false);
        synchronized (this) {
            closing = true;
            settle(List.copyOf(waiting), false);
            waiting.clear();
        }
        exchange.failed(failure);
        ended.complete(false);
    }

    private void settle(List<CompletableFuture<Boolean>> writers, boolean sent) {
        for (CompletableFuture<Boolean> writer : writers) {
            events.execute(() -> {
                if (sent) {
                    writer.complete(true);
                } else {
                    writer.completeExceptionally(new IOException("the client has gone"));
                }
            });
        }
    }
}
