package org.signalbox.sbb.common;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.signalbox.ra.api.state.Documents;
import org.signalbox.ra.api.state.Kind;

/** Documents in a map, on a clock that the test moves. */
public final class MemoryDocuments extends Clock implements Documents {
    private final TreeMap<String, Row> rows = new TreeMap<>();
    private Instant now = Instant.parse("2030-01-31T08:00:00Z");

    public void pass(Duration time) {
        now = now.plus(time);
        rows.values().removeIf(row -> row.expires() != null && !row.expires().isAfter(now));
    }

    @Override
    public <T> Optional<T> get(Kind<T> kind, String key) {
        return Optional.ofNullable(rows.get(kind.name() + "/" + key))
                .map(row -> kind.type().cast(row.value()));
    }

    @Override
    public <T> void put(Kind<T> kind, String key, T value, Instant due, Instant expires) {
        rows.put(kind.name() + "/" + key, new Row(key, value, due, expires));
    }

    @Override
    public boolean delete(Kind<?> kind, String key) {
        return rows.remove(kind.name() + "/" + key) != null;
    }

    @Override
    public <T> List<Entry<T>> list(Kind<T> kind, String prefix, String after, int limit) {
        return select(kind, row -> row.key().startsWith(prefix) && row.key().compareTo(after) > 0, limit);
    }

    @Override
    public <T> List<Entry<T>> due(Kind<T> kind, Instant time, int limit) {
        return select(kind, row -> row.due() != null && !row.due().isAfter(time), limit);
    }

    @Override
    public long count(Kind<?> kind, String prefix) {
        return list(kind, prefix, "", Integer.MAX_VALUE).size();
    }

    @Override
    public Instant instant() {
        return now;
    }

    @Override
    public ZoneId getZone() {
        return ZoneOffset.UTC;
    }

    @Override
    public Clock withZone(ZoneId zone) {
        return Clock.fixed(now, zone);
    }

    private <T> List<Entry<T>> select(Kind<T> kind, Predicate<Row> wanted, int limit) {
        return rows.values().stream()
                .filter(row -> kind.type().isInstance(row.value()) && wanted.test(row))
                .limit(limit)
                .map(row -> new Entry<>(row.key(), kind.type().cast(row.value())))
                .toList();
    }

    private record Row(String key, Object value, Instant due, Instant expires) {}
}
