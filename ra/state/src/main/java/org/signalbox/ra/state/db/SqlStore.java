package org.signalbox.ra.state.db;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.signalbox.ra.api.node.Environment;
import org.signalbox.ra.api.node.Metrics;
import org.signalbox.ra.api.state.Kind;
import org.signalbox.ra.api.state.Store;
import org.signalbox.ra.api.state.StoreException;
import org.signalbox.ra.api.state.Transaction;

/** The store: one writer that commits in groups, one reader for single documents, and one for searches and reports. */
public final class SqlStore implements Store, AutoCloseable {
    private static final Logger LOG = LogManager.getLogger(SqlStore.class);
    private static final String ALARM = "database-unavailable";
    private static final int BATCH = 1000;

    /** A commit costs as much as several messages do, so a busy node gathers work for this long. */
    private static final Duration COMMIT_SPACING = Duration.ofMillis(2);

    private final Environment environment;
    private final long run;
    private final DocumentCache cache;
    private final Metrics.Counter commits;
    private final Lane writer;
    private final Lane lookups;
    private final Lane searches;
    private volatile boolean available = true;

    /** Opens a database whose {@link Schema} is prepared. The run is the random name of this process in it. */
    public SqlStore(Database database, long run, Environment environment) {
        this.environment = environment;
        this.run = run;

        commits = environment.metrics().counter("store_commits");
        Sql writing = new Sql(database);
        GroupCommit group = new GroupCommit(writing, () -> transaction(writing));
        writer = new Lane(
                "store-writer",
                BATCH,
                COMMIT_SPACING,
                writing,
                environment.events(),
                batch -> commit(writing, group, batch));
        lookups = reader("store-lookups", database, BATCH);
        searches = reader("store-searches", database, 1);
        cache = new DocumentCache(
                environment.peering(),
                environment.events(),
                kind -> searches.submit(transaction -> transaction.documents().keys(kind, Census.MOST_KEYS + 1)));
    }

    @Override
    public <T> CompletionStage<T> write(Function<Transaction, T> work) {
        return writer.submit(work);
    }

    @Override
    public <T> CompletionStage<T> read(Function<Transaction, T> work) {
        return searches.submit(work);
    }

    @Override
    public <T> CompletionStage<Optional<T>> get(Kind<T> kind, String key) {
        Supplier<CompletionStage<Optional<T>>> load =
                () -> lookups.submit(transaction -> transaction.documents().get(kind, key));
        return kind.cached() ? cache.get(kind, key, load) : load.get();
    }

    public <T> CompletionStage<T> fence(Function<Shards, T> work) {
        return writer.submit(transaction -> work.apply(transaction.shards()));
    }
    /** Deletes up to so many expired documents, and returns how many. */
    public CompletionStage<Integer> deleteExpired(int limit) {
        return writer.submit(transaction -> transaction.documents().deleteExpired(limit));
    }

    public boolean isAvailable() {
        return available;
    }

    public boolean isBusy() {
        return writer.isBusy();
    }

    private SqlTransaction transaction(Sql sql) {
        return new SqlTransaction(sql, run, environment.clock().instant());
    }

    private void commit(Sql sql, GroupCommit group, List<Job<?>> batch) {
        try {
            Set<String> changed = group.commit(batch);
            commits.increment();
            if (!changed.isEmpty()) {
                environment.events().execute(() -> cache.onCommitted(changed));
            }
            if (!available) {
                available = true;
                environment.alarms().clear(ALARM);
            }
        } catch (StoreException e) {
            abandon(sql, batch, e);
            available = false;
            environment.alarms().raise(ALARM, "New messages are refused. " + e.getMessage());
        }
    }

    private Lane reader(String name, Database database, int batchSize) {
        Sql sql = new Sql(database);
        return new Lane(name, batchSize, Duration.ZERO, sql, environment.events(), batch -> {
            try {
                read(sql, batch);
            } catch (StoreException stale) {
                // A connection that stood idle through a restart of the server fails once.
                sql.close();
                batch.forEach(job -> readAlone(sql, job));
            }
        });
    }

    private void readAlone(Sql sql, Job<?> job) {
        try {
            read(sql, List.of(job));
        } catch (StoreException e) {
            abandon(sql, List.of(job), e);
        }
    }

    private void read(Sql sql, List<Job<?>> batch) {
        sql.execute(sql.database().beginRead());
        SqlTransaction transaction = transaction(sql);
        for (Job<?> job : batch) {
            if (job.run(transaction) instanceof StoreException failure) {
                throw failure;
            }
        }
        sql.execute("ROLLBACK");
    }

    private static void abandon(Sql sql, List<Job<?>> batch, StoreException cause) {
        LOG.debug("A transaction failed", cause);
        sql.close();
        batch.forEach(job -> job.fail(cause));
    }

    @Override
    public void close() {
        List.of(searches, lookups, writer).forEach(Lane::close);
    }
}
