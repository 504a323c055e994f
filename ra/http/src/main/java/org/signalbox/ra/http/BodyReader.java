package org.signalbox.ra.http;

import java.io.ByteArrayOutputStream;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import org.eclipse.jetty.io.Content;
import org.signalbox.ra.api.http.Problem;

/** Collects a request's body up to a limit, without holding a thread. */
final class BodyReader implements Runnable {
    private final Content.Source source;
    private final int limit;
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    private final CompletableFuture<byte[]> body;

    private BodyReader(Content.Source source, int limit, CompletableFuture<byte[]> body) {
        this.source = source;
        this.limit = limit;
        this.body = body;
    }

    /** Completes the future, unless something else does so first. */
    static void read(Content.Source source, int limit, CompletableFuture<byte[]> body) {
        if (source.getLength() > limit) {
            body.completeExceptionally(tooLarge(limit));
        } else {
            new BodyReader(source, limit, body).run();
        }
    }

    @Override
    public void run() {
        while (!body.isDone()) {
            Content.Chunk chunk = source.read();
            if (chunk == null) {
                source.demand(this);
                return;
            }
            if (Content.Chunk.isFailure(chunk)) {
                body.completeExceptionally(new Problem(
                        chunk.getFailure() instanceof TimeoutException ? 408 : 400,
                        null,
                        "the body did not arrive whole"));
                return;
            }
            byte[] part = new byte[chunk.remaining()];
            chunk.getByteBuffer().get(part);
            boolean last = chunk.isLast();
            chunk.release();
            bytes.writeBytes(part);
            if (bytes.size() > limit) {
                body.completeExceptionally(tooLarge(limit));
            } else if (last) {
                body.complete(bytes.toByteArray());
            }
        }
    }

    private static Problem tooLarge(int limit) {
        return new Problem(413, null, "expected a body of up to " + limit + " bytes");
    }
}
