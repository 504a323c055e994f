package org.signalbox.ra.state.db;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.signalbox.sms.MessageId;

/**
 * Finds the rows of a table of messages by sender or recipient, the newest first. Its indexes of addresses are in
 * parts, and {@code partColumn} says in which a row is.
 */
record AddressSearch<T>(Sql sql, String table, String partColumn, Sql.Row<T> row) {
    static long bound(@Nullable MessageId before) {
        return before == null ? Long.MAX_VALUE : before.value();
    }

    List<T> all(long bound, int limit) {
        return sql.list("SELECT body FROM " + table + " WHERE id < ? ORDER BY id DESC LIMIT ?", row, bound, limit);
    }

    List<T> search(long part, String address, long bound, int limit) {
        return sql.list(
                "SELECT body FROM " + table + " WHERE id IN (" + newest("sender") + " UNION " + newest("recipient")
                        + ") ORDER BY id DESC LIMIT ?",
                row,
                part,
                address,
                bound,
                limit,
                part,
                address,
                bound,
                limit,
                limit);
    }

    List<T> sentBy(long part, String address, int limit) {
        return sql.list(
                "SELECT body FROM " + table + " WHERE " + partColumn + " = ? AND sender = ? ORDER BY id DESC LIMIT ?",
                row,
                part,
                address,
                limit);
    }

    private String newest(String column) {
        return "SELECT id FROM (SELECT id FROM " + table + " WHERE " + partColumn + " = ? AND " + column
                + " = ? AND id < ? ORDER BY id DESC LIMIT ?) AS newest";
    }
}
