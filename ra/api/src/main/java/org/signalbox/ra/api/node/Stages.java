package org.signalbox.ra.api.node;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;

/** Ends a chain of stages without hiding its failure. */
public final class Stages {
    private static final Logger LOG = LogManager.getLogger(Stages.class);

    private Stages() {}

    /** Passes the result to one consumer or the failure to the other, and logs what either of them throws. */
    @SuppressWarnings("checkstyle:IllegalCatch") // The stage would hide whatever is thrown.
    public static <T> void then(CompletionStage<T> stage, Consumer<? super T> onResult, Consumer<Throwable> onFailure) {
        stage.handle((result, failure) -> {
            try {
                if (failure == null) {
                    onResult.accept(result);
                } else {
                    onFailure.accept(cause(failure));
                }
            } catch (Throwable e) {
                log(cause(e));
            }
            return true;
        });
    }

    /** For a stage that is not expected to fail. */
    public static <T> void then(CompletionStage<T> stage, Consumer<? super T> onResult) {
        then(stage, onResult, Stages::log);
    }

    /** Logs the failure of a stage that nobody waits for. */
    public static void watch(CompletionStage<?> stage) {
        stage.whenComplete((result, failure) -> {
            if (failure != null) {
                log(cause(failure));
            }
        });
    }

    /** Returns the results of several stages in order, or fails if any of them does. */
    public static <T> CompletionStage<List<T>> all(List<? extends CompletionStage<T>> stages) {
        List<CompletableFuture<T>> futures =
                stages.stream().map(CompletionStage::toCompletableFuture).toList();
        return CompletableFuture.allOf(futures.toArray(CompletableFuture<?>[]::new))
                .thenApply(done -> futures.stream().map(CompletableFuture::join).toList());
    }

    /** Returns the failure without the wrapper that dependent stages put around it. */
    public static Throwable cause(Throwable failure) {
        Throwable inner = failure.getCause();
        return failure instanceof CompletionException && inner != null ? inner : failure;
    }

    private static void log(Throwable failure) {
        LOG.error("An operation failed", failure);
    }
}
