package org.signalbox.ra.state.db;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.signalbox.ra.api.path.Message;
import org.signalbox.ra.api.path.Settled;
import org.signalbox.ra.api.state.History;
import org.signalbox.ra.state.format.MessageFormat;
import org.signalbox.sms.MessageId;

/** The table of settled messages. Ids rise with time, so they serve as its index of time. */
final class SqlHistory implements History {
    private static final Sql.Row<Settled> RECORD = row -> MessageFormat.settled(row.getBytes(1));

    private final Sql sql;
    private final Eras eras;
    private final AddressSearch<Settled> byAddress;
    private int added;

    SqlHistory(Sql sql) {
        this.sql = sql;
        eras = new Eras(sql);
        byAddress = new AddressSearch<>(sql, "record", "era", RECORD);
    }

    int added() {
        return added;
    }

    Eras eras() {
        return eras;
    }

    @Override
    public void add(Settled settled) {
        Message message = settled.message();
        sql.update(
                "INSERT INTO record VALUES (?, ?, ?, ?, ?)",
                message.id().value(),
                eras.of(message.id().value()),
                message.sender().value(),
                message.recipient().value(),
                MessageFormat.encode(settled));
        added++;
    }

    @Override
    public Optional<Settled> find(MessageId id) {
        return sql.first("SELECT body FROM record WHERE id = ?", RECORD, id.value());
    }

    @Override
    public List<Settled> search(String address, @Nullable MessageId before, int limit) {
        long bound = AddressSearch.bound(before);
        if (address.isEmpty()) {
            return byAddress.all(bound, limit);
        }
        List<Settled> found = new ArrayList<>();
        for (long era : eras.between(Long.MIN_VALUE, bound)) {
            if (found.size() < limit) {
                found.addAll(byAddress.search(era, address, bound, limit - found.size()));
            }
        }
        return found;
    }

    @Override
    public Optional<Settled> lastSentBy(String address, Instant since) {
        return eras.between(firstIdAt(since), Long.MAX_VALUE).stream()
                .flatMap(era -> byAddress.sentBy(era, address, 1).stream())
                .findFirst()
                .filter(last -> !last.message().submitted().isBefore(since));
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
        int deleted = sql.update(
                "DELETE FROM record WHERE id IN (SELECT id FROM record WHERE id < ? ORDER BY id LIMIT ?)",
                firstIdAt(before),
                limit);
        eras.prune();
        return deleted;
    }

    @Override
    public int erase(String address) {
        String inEveryEra = "DELETE FROM record WHERE era IN (SELECT 0 UNION ALL SELECT number FROM era) AND ";
        return sql.update(inEveryEra + "sender = ?", address) + sql.update(inEveryEra + "recipient = ?", address);
    }

    private static long firstIdAt(Instant time) {
        return MessageId.of(time, 0, 0).value();
    }
}
