package org.signalbox.ra.state.db;

import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.signalbox.ra.api.state.Documents;
import org.signalbox.ra.api.state.Kind;
import org.signalbox.ra.state.format.DocumentFormat;

/** The table of documents. */
final class SqlDocuments implements Documents {
    private static final String ALIVE = " AND (expires IS NULL OR expires > ?)";
    // Sorts after any key that has the prefix.
    private static final String LAST_CHARACTER = Character.toString(Character.MAX_CODE_POINT);
    private final Sql sql;
    private final long now;
    private final Set<String> changedCacheKeys = new HashSet<>();

    SqlDocuments(Sql sql, Instant now) {
        this.sql = sql;
        this.now = now.toEpochMilli();
    }

    @Override
    public <T> Optional<T> get(Kind<T> kind, String key) {
        return sql.first(
                "SELECT body FROM document WHERE kind = ? AND name = ?" + ALIVE,
                row -> DocumentFormat.decode(kind, row.getString(1)),
                kind.name(),
                key,
                now);
    }

    @Override
    public <T> void put(Kind<T> kind, String key, T value, @Nullable Instant due, @Nullable Instant expires) {
        sql.update(
                "INSERT INTO document VALUES (?, ?, CAST(? AS BIGINT), CAST(? AS BIGINT), ?) ON CONFLICT (kind, name) DO UPDATE SET due = excluded.due, expires = excluded.expires, body = excluded.body",
                kind.name(),
                key,
                due == null ? null : due.toEpochMilli(),
                expires == null ? null : expires.toEpochMilli(),
                DocumentFormat.encode(value));
        changed(kind, key);
    }

    @Override
    public boolean delete(Kind<?> kind, String key) {
        changed(kind, key);
        return sql.update("DELETE FROM document WHERE kind = ? AND name = ?" + ALIVE, kind.name(), key, now) > 0;
    }

    @Override
    public <T> List<Entry<T>> list(Kind<T> kind, String prefix, String after, int limit) {
        // One lower bound, so that the index starts at the page and not at the prefix.
        boolean paging = !after.isEmpty() && after.compareTo(prefix) >= 0;
        return sql.list(
                "SELECT name, body FROM document WHERE kind = ? AND name " + (paging ? ">" : ">=") + " ? AND name < ?"
                        + ALIVE + " ORDER BY name LIMIT ?",
                entry(kind),
                kind.name(),
                paging ? after : prefix,
                prefix + LAST_CHARACTER,
                now,
                limit);
    }

    @Override
    public <T> List<Entry<T>> due(Kind<T> kind, Instant time, int limit) {
        return sql.list(
                "SELECT name, body FROM document WHERE kind = ? AND due <= ?" + ALIVE + " ORDER BY due LIMIT ?",
                entry(kind),
                kind.name(),
                time.toEpochMilli(),
                now,
                limit);
    }

    @Override
    public long count(Kind<?> kind, String prefix) {
        return sql.number(
                "SELECT count(*) FROM document WHERE kind = ? AND name >= ? AND name < ?" + ALIVE,
                kind.name(),
                prefix,
                prefix + LAST_CHARACTER,
                now);
    }

    List<String> keys(Kind<?> kind, int limit) {
        return sql.list(
                "SELECT name FROM document WHERE kind = ? LIMIT ?", row -> row.getString(1), kind.name(), limit);
    }

    int deleteExpired(int limit) {
        return sql.update(
                "DELETE FROM document WHERE (kind, name) IN (SELECT kind, name FROM document WHERE expires <= ? LIMIT ?)",
                now,
                limit);
    }

    Set<String> changedCacheKeys() {
        return changedCacheKeys;
    }

    private void changed(Kind<?> kind, String key) {
        if (kind.cached()) {
            changedCacheKeys.add(DocumentCache.keyOf(kind, key));
        }
    }

    private static <T> Sql.Row<Entry<T>> entry(Kind<T> kind) {
        return row -> new Entry<>(row.getString(1), DocumentFormat.decode(kind, row.getString(2)));
    }
}
