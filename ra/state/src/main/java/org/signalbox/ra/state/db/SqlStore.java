package org.signalbox.ra.state.db;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.signalbox.ra.api.node.Environment;
import org.signalbox.ra.api.node.Metrics;
import org.signalbox.ra.api.node.Stages;
import org.signalbox.ra.api.state.Kind;
import org.signalbox.ra.api.state.Store;
import org.signalbox.ra.api.state.StoreException;
import org.signalbox.ra.api.state.Transaction;

/**
 * The store. Each kind of work has a lane of its own, so that live traffic waits for no search, import or upkeep. On
 * PostgreSQL each lane has its own connection. SQLite has one writer at a time, so there the lanes that write share one.
 */
public final class SqlStore implements Store, AutoCloseable {

    /** A commit costs as much as several messages do, so a busy node gathers work for this long. */
    private static final Duration COMMIT_SPACING = Duration.ofMillis(2);

    /** The same goes for looking documents up: it is a round trip, and on SQLite each commit empties the page cache. */
    private static final Duration LOOKUP_SPACING = Duration.ofMillis(1);

    private static final Duration LIVE_DEADLINE = Duration.ofSeconds(5);
    private static final Duration SLOW_DEADLINE = Duration.ofSeconds(60);
    private static final int READS_AT_ONCE = 1000;

    private final Database database;
    private final Environment environment;
    private final long run;
    private final DocumentCache cache;
    private final Availability availability;
    private final Quarantine quarantine;
    private final ConnectionCheck check = new ConnectionCheck();
    private final Metrics.Counter commits;
    private final List<Lane<?>> lanes = new ArrayList<>();
    private final List<Sql> connections = new ArrayList<>();
    private final ReentrantLock oneWriter = new ReentrantLock(true);
    private final Lane<SqlTransaction> writer;
    private final Lane<SqlTransaction> bulk;
    private final Lane<SqlTransaction> lookups;
    private final Lane<SqlTransaction> reads;
    private final List<Lane<SqlTransaction>> reports;
    private final Lane<Sql> leases;
    private final Lane<Sql> upkeep;
    private @Nullable Sql sharedByWriters;

    /** Opens a database whose {@link Schema} is prepared. The run is the random name of this process in it. */
    public SqlStore(Database database, long run, Environment environment) {
        this.database = database;
        this.environment = environment;
        this.run = run;
        commits = environment.metrics().counter("store_commits");
        availability =
                new Availability(environment.alarms(), environment.peering().self());
        quarantine = new Quarantine(this, environment.alarms());
        KnownQueues knownQueues = database instanceof Database.Sqlite ? new KnownQueues() : null;
        writer = writing(
                Fence.LIVE_LANE,
                Writer.MOST_JOBS,
                LIVE_DEADLINE,
                UnaryOperator.identity(),
                sql -> new Writer(sql, run, Fence.LIVE_LANE, knownQueues, environment, new Outcomes()));
        // Only writeBulk rests. Moving arrivals on is part of live traffic, whose sweeps read them all.
        bulk = writing(
                "bulk",
                1,
                SLOW_DEADLINE,
                runner -> new Yielding(writer::isBusy)
                        .around(runner, job -> job.key().equals(Job.STRICT)),
                sql -> new Writer(sql, run, "bulk", knownQueues, environment, new Outcomes()));
        leases = writing("leases", 1, LIVE_DEADLINE, UnaryOperator.identity(), SqlStore::eachAlone);
        upkeep = writing("upkeep", 1, SLOW_DEADLINE, UnaryOperator.identity(), SqlStore::eachAlone);
        lookups = reading("lookups", ReadBatch.Mode.LOOKUPS);
        reads = reading("reads", ReadBatch.Mode.BRIEF);
        reports = List.of(reporting("reports-1"), reporting("reports-2"));
        cache = new DocumentCache(
                environment.peering(),
                environment.events(),
                kind -> reportLane().submit(tx -> tx.documents().keys(kind, KeySet.MOST_KEYS + 1)));
    }

    @Override
    public <T> CompletionStage<T> write(Function<Transaction, T> work) {
        return writer.submit(Job.STRICT, work);
    }

    @Override
    public <T> CompletionStage<T> writeFor(String key, Function<Transaction, T> work) {
        return writer.submit(key, work);
    }

    @Override
    public <T> CompletionStage<T> writeBulk(Function<Transaction, T> work) {
        return bulk.submit(Job.STRICT, work);
    }

    @Override
    public <T> CompletionStage<T> read(Function<Transaction, T> work) {
        return reads.submit(work);
    }

    @Override
    public <T> CompletionStage<T> report(Function<Transaction, T> work) {
        return reportLane().submit(work);
    }

    @Override
    public <T> CompletionStage<Optional<T>> get(Kind<T> kind, String key) {
        Supplier<CompletionStage<Optional<T>>> load =
                () -> lookups.submit(tx -> tx.documents().get(kind, key));
        return kind.cached() ? cache.get(kind, key, load) : load.get();
    }

    /** Works on the leases and the shards in one transaction. It is a real write, so it also shows that the database is back. */
    public <T> CompletionStage<T> fence(Function<Shards, T> work) {
        return leases.submit(sql -> {
            try {
                sql.begin();
                T result = work.apply(new Shards(sql, run));
                sql.execute("COMMIT");
                availability.onCommitted();
                return result;
            } catch (StoreException e) {
                availability.onFailed(e);
                throw e;
            }
        });
    }

    /** Gives up this run's shards, once its writes are done. */
    public void retire() {
        Stages.watch(fence(shards -> {
                    shards.retire();
                    return true;
                })
                .exceptionally(leasesRunOutInstead -> false));
    }

    /** Breaks off requests that are past their deadlines. */
    void checkDeadlines() {
        if (database instanceof Database.Postgresql) {
            connections.forEach(Sql::abortIfOverdue);
        }
    }

    Availability availability() {
        return availability;
    }

    Quarantine quarantine() {
        return quarantine;
    }

    /** Lists the server's settings that are off, and should be on. */
    public List<String> settingsOff() {
        return check.settingsOff();
    }

    <T> CompletionStage<T> upkeep(Function<Sql, T> work) {
        return upkeep.submit(work);
    }

    <T> CompletionStage<T> upkeepRows(Function<SqlTransaction, T> work) {
        return bulk.submit(work);
    }

    public boolean isAvailable() {
        return availability.isAvailable();
    }

    public boolean isBusy() {
        return writer.unfinished() > 0 || bulk.unfinished() > 0;
    }

    private Lane<SqlTransaction> reportLane() {
        return Collections.min(reports, Comparator.comparingInt(Lane::unfinished));
    }

    private Lane<SqlTransaction> reading(String name, ReadBatch.Mode mode) {

        return lane(
                name,
                READS_AT_ONCE,
                mode == ReadBatch.Mode.LOOKUPS ? LOOKUP_SPACING : Duration.ZERO,
                new ReadBatch(
                        connection(name, LIVE_DEADLINE), run, environment.clock(), mode, quarantine::report, () -> {}));
    }

    private Lane<SqlTransaction> reporting(String name) {
        Yielding yielding = new Yielding(writer::isBusy);
        return lane(
                name,
                1,
                Duration.ZERO,
                yielding.around(
                        new ReadBatch(
                                connection(name, SLOW_DEADLINE),
                                run,
                                environment.clock(),
                                ReadBatch.Mode.REPORT,
                                quarantine::report,
                                yielding::pause),
                        job -> true));
    }

    /** What {@code pacing} adds to the runner holds no lock. */
    private <C> Lane<C> writing(
            String name,
            int batchSize,
            Duration deadline,
            UnaryOperator<Lane.Runner<C>> pacing,
            Function<Sql, Lane.Runner<C>> runnerOn) {
        Lane.Runner<C> runner = database instanceof Database.Postgresql
                ? runnerOn.apply(connection(name, deadline))
                : inTurn(runnerOn.apply(sharedConnection(name, deadline)));
        return lane(name, batchSize, COMMIT_SPACING, pacing.apply(runner));
    }

    private Sql sharedConnection(String name, Duration deadline) {
        if (sharedByWriters == null) {
            sharedByWriters = connection(name, deadline);
        }
        return sharedByWriters;
    }

    private <C> Lane.Runner<C> inTurn(Lane.Runner<C> runner) {
        return batch -> {
            oneWriter.lock();
            try {
                return runner.run(batch);
            } finally {
                oneWriter.unlock();
            }
        };
    }

    private Sql connection(String name, Duration deadline) {
        Sql sql = new Sql(database, Shards.connectionName(run) + name, deadline, check);
        connections.add(sql);
        return sql;
    }

    private <C> Lane<C> lane(String name, int batchSize, Duration spacing, Lane.Runner<C> runner) {

        Lane<C> lane = new Lane<>(name, batchSize, spacing, environment.events(), runner);
        lanes.add(lane);
        return lane;
    }

    private static Lane.Runner<Sql> eachAlone(Sql sql) {
        return batch -> {
            Job<Sql, ?> job = batch.remove(0);
            if (job.run(sql) != null) {
                sql.close();
            }
            return List.of(job);
        };
    }

    @Override
    public void close() {
        lanes.forEach(Lane::close);
        // A connection belongs to its lane's thread for as long as that runs.
        if (lanes.stream().allMatch(Lane::awaitEnd)) {
            connections.forEach(Sql::close);
        }
    }

    private final class Outcomes implements Writer.Listener {
        @Override
        public void onChanged(Set<String> cacheKeys) {
            environment.events().execute(() -> cache.onCommitted(cacheKeys));
        }

        @Override
        public void onCommitted() {
            commits.increment();
            availability.onCommitted();
        }

        @Override
        public void onFailed(StoreException cause) {
            availability.onFailed(cause);
        }

        @Override
        public void onDamaged(Damage damage) {
            quarantine.report(damage);
        }
    }
}
