package org.signalbox.ra.state.db;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Divides the records into eras, which are ranges of ids. The indexes of addresses begin with the era, so a new record
 * changes pages among a few hundred that are in memory, however long the history is. In return a search looks into
 * each era. Era 0 has no row, and holds whatever comes before the others.
 */
final class Eras {
    static final int RECORDS_IN_EACH = 25_000;

    private static final Era FIRST = new Era(0, Long.MIN_VALUE);

    private final Sql sql;
    private @Nullable Era latest;

    private record Era(long number, long firstId) {}

    Eras(Sql sql) {
        this.sql = sql;
    }

    long of(long id) {
        return id >= latest().firstId() ? latest().number() : find(id).number();
    }

    /** Lists the eras that may hold ids from {@code lowest} to {@code highest}, the newest first. */
    List<Long> between(long lowest, long highest) {
        long oldest = of(lowest);
        List<Long> numbers = new ArrayList<>(sql.list(
                "SELECT number FROM era WHERE number > ? AND number <= ? ORDER BY number DESC",
                row -> row.getLong(1),
                oldest,
                of(highest)));
        numbers.add(oldest);
        return numbers;
    }

    /** Begins an era above every record so far, unless the latest is still empty. */
    void begin() {
        long last = sql.number("SELECT max(id) FROM record");
        if (last >= latest().firstId()) {
            sql.update("INSERT INTO era VALUES (?, ?)", latest().number() + 1, last + 1);
            latest = null;
        }
    }

    /** Forgets the eras before that of the oldest record. */
    void prune() {
        sql.update("DELETE FROM era WHERE number < ?", of(sql.number("SELECT min(id) FROM record")));
    }

    private Era latest() {
        if (latest == null) {
            latest = find(Long.MAX_VALUE);
        }
        return latest;
    }

    private Era find(long id) {
        return sql.first(
                        "SELECT number, first_id FROM era WHERE first_id <= ? ORDER BY first_id DESC LIMIT 1",
                        row -> new Era(row.getLong(1), row.getLong(2)),
                        id)
                .orElse(FIRST);
    }
}
