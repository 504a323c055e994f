package org.signalbox.ra.state.db;

import java.time.Duration;
import java.util.Map;
import java.util.stream.Collectors;

/** The fence: the database's own word on which run of which node may work each shard of the queues. */
public final class Shards {
    /** As many as Hazelcast has partitions. Stored messages carry their shard, so this never changes. */
    public static final int COUNT = 271;

    /** After so many questions in one transaction, it pays to ask whether this run holds every shard. */
    private static final int SINGLE_QUESTIONS = 8;

    private final Sql sql;
    private final long run;
    private int questions;
    private boolean holdsAll;

    Shards(Sql sql, long run) {
        this.sql = sql;
        this.run = run;
    }

    public static int of(String key) {
        return Math.floorMod(key.hashCode(), COUNT);
    }
    /** Shows that this run is alive. An earlier run of the same node thereby counts as dead. */
    public void renew(int node) {
        sql.update(
                "INSERT INTO node VALUES (?, ?, " + sql.database().nowMillis()
                        + ") ON CONFLICT (node) DO UPDATE SET run = excluded.run, seen = excluded.seen",
                node,
                run);
    }
    /** Returns the numbers of the nodes that have renewed within the lease, by their runs. */
    public Map<Long, Integer> alive(Duration lease) {
        return sql
                .list(
                        "SELECT run, node FROM node WHERE seen > "
                                + sql.database().nowMillis() + " - ?",
                        row -> Map.entry(row.getLong(1), row.getInt(2)),
                        lease.toMillis())
                .stream()
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    }
    /** Returns the run that holds each shard, or 0. */
    public long[] holders() {
        long[] holders = new long[COUNT];
        sql.list("SELECT shard, run FROM shard", row -> Map.entry(row.getInt(1), row.getLong(2)))
                .forEach(held -> holders[held.getKey()] = held.getValue());
        return holders;
    }

    boolean isMine(int shard) {
        if (++questions == SINGLE_QUESTIONS) {
            holdsAll = sql.number("SELECT count(*) FROM shard WHERE run = ?", run) == COUNT;
        }
        return holdsAll || sql.number("SELECT run FROM shard WHERE shard = ?", shard) == run;
    }

    public void take(int shard) {
        sql.update("INSERT INTO shard VALUES (?, ?) ON CONFLICT (shard) DO UPDATE SET run = excluded.run", shard, run);
    }

    public void release(int shard) {
        holdsAll = false;
        sql.update("DELETE FROM shard WHERE shard = ? AND run = ?", shard, run);
    }
    /** Gives up everything at a clean stop. */
    public void retire() {
        holdsAll = false;
        sql.update("DELETE FROM shard WHERE run = ?", run);
        sql.update("DELETE FROM node WHERE run = ?", run);
    }
}
