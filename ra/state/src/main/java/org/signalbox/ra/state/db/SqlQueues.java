package org.signalbox.ra.state.db;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.signalbox.ra.api.path.Message;
import org.signalbox.ra.api.state.Queued;
import org.signalbox.ra.api.state.Queues;
import org.signalbox.ra.state.format.MessageFormat;
import org.signalbox.sms.MessageId;

/** The table of waiting messages. */
final class SqlQueues implements Queues {
    private static final Sql.Row<Queued> ENTRY = row -> MessageFormat.queued(row.getBytes(1));
    private final Sql sql;
    private final long run;
    private final AddressSearch<Queued> byAddress;
    private long storedAtStart = -1;
    private long added;

    SqlQueues(Sql sql, long run) {
        this.sql = sql;
        this.run = run;
        byAddress = new AddressSearch<>(sql, "message", ENTRY);
    }

    @Override
    public Extent extent(String queue) {
        return sql.first(
                        "SELECT (SELECT min(place) FROM message WHERE queue = ?), (SELECT max(place) FROM message WHERE queue = ?)",
                        row -> new Extent(row.getLong(1), row.getLong(2)),
                        queue,
                        queue)
                .orElseThrow();
    }

    @Override
    public void insert(String queue, long position, Queued entry) {
        Message message = entry.message();
        sql.update(
                "INSERT INTO message VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
                message.id().value(),
                queue,
                position,
                Shards.of(queue),
                entry.due().toEpochMilli(),
                message.notBefore().toEpochMilli(),
                message.sender().value(),
                message.recipient().value(),
                MessageFormat.encode(entry));
        added++;
    }

    @Override
    public boolean update(Queued entry) {
        Message message = entry.message();
        return sql.update(
                        "UPDATE message SET due = ?, not_before = ?, sender = ?, recipient = ?, body = ? WHERE id = ?",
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
    public Optional<Queued> find(MessageId id) {
        return sql.first("SELECT body FROM message WHERE id = ?", ENTRY, id.value());
    }

    @Override
    public List<Queued> list(String queue, int limit) {
        return sql.list("SELECT body FROM message WHERE queue = ? ORDER BY place LIMIT ?", ENTRY, queue, limit);
    }

    @Override
    public List<Queued> ready(String queue, Instant now, int limit) {
        return sql.list(
                "SELECT body FROM message WHERE queue = ? AND not_before <= ? ORDER BY place LIMIT ?",
                ENTRY,
                queue,
                now.toEpochMilli(),
                limit);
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
        return sql.number("SELECT run FROM shard WHERE shard = ?", Shards.of(queue)) == run;
    }

    @Override
    public int size(String queue) {
        return (int) sql.number("SELECT count(*) FROM message WHERE queue = ?", queue);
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
        return byAddress.search(address, before, limit);
    }

    @Override
    public List<Queued> sentBy(String address, int limit) {
        return byAddress.sentBy(address, limit);
    }

    /** Writes the running count, which spares counting a backlog of millions. */
    void flush() {
        if (added != 0) {
            sql.update("UPDATE tally SET total = total + ? WHERE name = 'messages'", added);
        }
    }
}
