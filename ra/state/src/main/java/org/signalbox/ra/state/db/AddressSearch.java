package org.signalbox.ra.state.db;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.signalbox.sms.MessageId;

/** Finds the rows of a table of messages by sender or recipient, the newest first. */
record AddressSearch<T>(Sql sql, String table, Sql.Row<T> row) {
    List<T> search(String address, @Nullable MessageId before, int limit) {
        long bound = before == null ? Long.MAX_VALUE : before.value();
        if (address.isEmpty()) {
            return sql.list("SELECT body FROM " + table + " WHERE id < ? ORDER BY id DESC LIMIT ?", row, bound, limit);
        }
        return sql.list(
                "SELECT body FROM " + table + " WHERE id IN (" + newest("sender") + " UNION " + newest("recipient")
                        + ") ORDER BY id DESC LIMIT ?",
                row,
                address,
                bound,
                limit,
                address,
                bound,
                limit,
                limit);
    }

    List<T> sentBy(String address, int limit) {
        return sql.list(
                "SELECT body FROM " + table + " WHERE sender = ? ORDER BY id DESC LIMIT ?", row, address, limit);
    }

    private String newest(String column) {
        return "SELECT id FROM (SELECT id FROM " + table + " WHERE " + column
                + " = ? AND id < ? ORDER BY id DESC LIMIT ?) AS newest";
    }
}
