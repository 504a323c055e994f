package org.signalbox.ra.state.db;

import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.signalbox.ra.api.path.Message;
import org.signalbox.ra.api.state.Queued;
import org.signalbox.ra.api.state.Queues;
import org.signalbox.ra.state.format.MessageFormat;
import org.signalbox.sms.MessageId;

/** The table of waiting messages. */
final class SqlQueues implements Queues {
    private static final Sql.Row<Queued> ENTRY = row -> MessageFormat.queued(row.getBytes(1));
    private static final Comparator<Queued> NEWEST_FIRST = Comparator.comparingLong(
                    (Queued entry) -> entry.message().id().value())
            .reversed();
    private static final Duration SOON = Duration.ofSeconds(1);
    private static final String FIRST_PLACE = inBothParts("place", "") + " LIMIT 1";
    private static final String FIRST_READY_PLACE = inBothParts("place", " AND not_before <= ?") + " LIMIT 1";
    private static final String START = inBothParts("body, place", "") + " LIMIT ?";
    private static final String READY = inBothParts("body, place", " AND not_before <= ?") + " LIMIT ?";

    private final Sql sql;
    private final Shards shards;
    private final Instant soon;
    private final long run;
    private final AddressSearch<Queued> byAddress;
    private long storedAtStart = -1;
    private long added;

    SqlQueues(Sql sql, long run, Shards shards, Instant now) {
        this.shards = shards;
        soon = now.plus(SOON);
        this.sql = sql;
        this.run = run;
        byAddress = new AddressSearch<>(sql, "message", "parked", ENTRY);
    }

    private static String inBothParts(String columns, String condition) {
        String part = "SELECT " + columns + " FROM message WHERE queue = ?" + condition + " AND parked = ";
        return part + "0 UNION ALL " + part + "1 ORDER BY place";
    }

    @Override
    public Extent extent(String queue) {
        long first = sql.number(FIRST_PLACE, queue, queue);
        return new Extent(
                first,
                first == 0
                        ? 0
                        : Math.max(
                                first,
                                sql.number("SELECT max(place) FROM message WHERE parked = 1 AND queue = ?", queue)));
    }

    @Override
    public void insert(String queue, long position, Queued entry) {
        Message message = entry.message();
        sql.update(
                "INSERT INTO message VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                message.id().value(),
                queue,
                position,
                Shards.of(queue),
                entry.due().toEpochMilli(),
                message.notBefore().toEpochMilli(),
                position == 1 && entry.due().isBefore(soon) ? 0 : 1,
                message.sender().value(),
                message.recipient().value(),
                MessageFormat.encode(entry));
        added++;
    }

    @Override
    public boolean update(Queued entry) {
        Message message = entry.message();
        return sql.update(
                        "UPDATE message SET parked = 1, due = ?, not_before = ?, sender = ?, recipient = ?, body = ? WHERE id = ?",
                        entry.due().toEpochMilli(),
                        message.notBefore().toEpochMilli(),
                        message.sender().value(),
                        message.recipient().value(),
                        MessageFormat.encode(entry),
                        message.id().value())
                > 0;
    }

    @Override
    public boolean remove(MessageId id) {
        int removed = sql.update("DELETE FROM message WHERE id = ?", id.value());
        added -= removed;
        return removed > 0;
    }

    @Override
    public boolean removeIfUnchanged(Queued entry) {
        int removed = sql.update(
                "DELETE FROM message WHERE id = ? AND body = ?",
                entry.message().id().value(),
                MessageFormat.encode(entry));
        added -= removed;
        return removed > 0;
    }

    @Override
    public Optional<Queued> find(MessageId id) {
        return sql.first("SELECT body FROM message WHERE id = ?", ENTRY, id.value());
    }

    @Override
    public List<Queued> list(String queue, int limit) {
        return sql.list(START, ENTRY, queue, queue, limit);
    }

    @Override
    public List<Queued> ready(String queue, Instant now, int limit) {
        return sql.list(READY, ENTRY, queue, now.toEpochMilli(), queue, now.toEpochMilli(), limit);
    }

    @Override
    public boolean hasReady(String queue, Instant now) {
        return sql.number(FIRST_READY_PLACE, queue, now.toEpochMilli(), queue, now.toEpochMilli()) != 0;
    }

    @Override
    public List<Due> due(Instant now, @Nullable Due after, int limit) {
        return sql.list(
                "SELECT queue, id, due FROM message WHERE (due, id) > (?, ?) AND due <= ?"
                        + " AND shard IN (SELECT shard FROM shard WHERE run = ?) ORDER BY due, id LIMIT ?",
                row -> new Due(row.getString(1), new MessageId(row.getLong(2)), Instant.ofEpochMilli(row.getLong(3))),
                after == null ? Long.MIN_VALUE : after.time().toEpochMilli(),
                after == null ? Long.MIN_VALUE : after.id().value(),
                now.toEpochMilli(),
                run,
                limit);
    }

    @Override
    public boolean isMine(String queue) {
        return shards.isMine(Shards.of(queue));
    }

    @Override
    public int size(String queue) {
        return (int) sql.number("SELECT count(*) FROM message WHERE parked IN (0, 1) AND queue = ?", queue);
    }

    @Override
    public long size() {
        if (storedAtStart < 0) {
            storedAtStart = sql.number("SELECT total FROM tally WHERE name = 'messages'");
        }
        return storedAtStart + added;
    }

    @Override
    public List<Queued> search(String address, @Nullable MessageId before, int limit) {
        long bound = AddressSearch.bound(before);
        return address.isEmpty()
                ? byAddress.all(bound, limit)
                : newest(part -> byAddress.search(part, address, bound, limit), limit);
    }

    @Override
    public List<Queued> sentBy(String address, int limit) {
        return newest(part -> byAddress.sentBy(part, address, limit), limit);
    }

    private static List<Queued> newest(IntFunction<List<Queued>> ofPart, int limit) {
        return Stream.concat(ofPart.apply(0).stream(), ofPart.apply(1).stream())
                .sorted(NEWEST_FIRST)
                .limit(limit)
                .toList();
    }

    /** Writes the running count, which spares counting a backlog of millions. */
    void flush() {
        if (added != 0) {
            sql.update("UPDATE tally SET total = total + ? WHERE name = 'messages'", added);
        }
    }
}
