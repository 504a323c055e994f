package org.signalbox.ra.api.state;

import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;

/**
 * The database. Work runs on the store's own threads, so it must touch nothing but its transaction and values that do
 * not change. Stages complete on the event thread, and fail with a {@link StoreException} while the database is away.
 */
public interface Store {
    /**
     * Runs the work alone among all writers of the cluster, in the order of the calls, and completes once it is synced
     * to disk. Work may run more than once. If it throws, nothing of it is kept and the stage fails with that exception.
     */
    <T> CompletionStage<T> write(Function<Transaction, T> work);
    /** Runs work that only reads, and sees all that has been committed. */
    <T> CompletionStage<T> read(Function<Transaction, T> work);
    /** Reads one document. For a cached kind the stage may be complete already. */
    <T> CompletionStage<Optional<T>> get(Kind<T> kind, String key);
}
