package org.signalbox.ra.state.db;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.signalbox.ra.api.path.Message;
import org.signalbox.ra.api.path.Settled;
import org.signalbox.ra.api.state.History;
import org.signalbox.ra.state.format.MessageFormat;
import org.signalbox.sms.MessageId;

/** The table of settled messages. Ids rise with time, so they serve as its index of time. */
record SqlHistory(Sql sql) implements History {
    private static final Sql.Row<Settled> RECORD = row -> MessageFormat.settled(row.getBytes(1));

    @Override
    public void add(Settled settled) {
        Message message = settled.message();
        sql.update(
                "INSERT INTO record VALUES (?, ?, ?, ?)",
                message.id().value(),
                message.sender().value(),
                message.recipient().value(),
                MessageFormat.encode(settled));
    }

    @Override
    public Optional<Settled> find(MessageId id) {
        return sql.first("SELECT body FROM record WHERE id = ?", RECORD, id.value());
    }

    @Override
    public List<Settled> search(String address, @Nullable MessageId before, int limit) {
        return new AddressSearch<>(sql, "record", RECORD).search(address, before, limit);
    }

    @Override
    public Optional<Settled> lastSentBy(String address) {
        return new AddressSearch<>(sql, "record", RECORD)
                .sentBy(address, 1).stream().findFirst();
    }

    @Override
    public List<Settled> submittedBetween(Instant from, Instant to, @Nullable MessageId after, int limit) {
        long start = Math.max(firstIdAt(from) - 1, after == null ? -1 : after.value());
        return sql.list(
                "SELECT body FROM record WHERE id > ? AND id < ? ORDER BY id LIMIT ?",
                RECORD,
                start,
                firstIdAt(to),
                limit);
    }

    @Override
    public int prune(Instant before, int limit) {
        return sql.update(
                "DELETE FROM record WHERE id IN (SELECT id FROM record WHERE id < ? ORDER BY id LIMIT ?)",
                firstIdAt(before),
                limit);
    }

    @Override
    public int erase(String address) {
        return sql.update("DELETE FROM record WHERE sender = ? OR recipient = ?", address, address);
    }

    private static long firstIdAt(Instant time) {
        return MessageId.of(time, 0, 0).value();
    }
}
