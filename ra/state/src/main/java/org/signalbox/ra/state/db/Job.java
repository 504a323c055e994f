package org.signalbox.ra.state.db;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A piece of work, with what came of its last run. */
final class Job<T> {
    private final Function<? super SqlTransaction, T> work;
    private final CompletableFuture<T> future = new CompletableFuture<>();
    private @Nullable T result;
    private @Nullable RuntimeException failure;

    Job(Function<? super SqlTransaction, T> work) {
        this.work = work;
    }

    CompletionStage<T> stage() {
        return future;
    }
    /** Runs the work, and returns what it threw, if anything. */
    @Nullable
    RuntimeException run(SqlTransaction transaction) {
        failure = null;
        try {
            result = work.apply(transaction);
        } catch (RuntimeException e) {
            failure = e;
        } catch (LinkageError | AssertionError | StackOverflowError e) {
            // A third party's broken class must not end the thread that every service writes through.
            failure = new IllegalStateException(e);
        }
        return failure;
    }

    void fail(RuntimeException cause) {
        failure = cause;
    }

    void complete() {
        if (failure == null) {
            future.complete(result);
        } else {
            future.completeExceptionally(failure);
        }
    }
}
