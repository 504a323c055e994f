package org.signalbox.ra.state.db;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjLongConsumer;
import org.signalbox.ra.api.state.StoreException;

/** Copies one view of a database into an empty one, of either engine, all or nothing. It is backup, restore and migration. */
public final class DatabaseCopy {
    private static final List<String> TABLES = List.of("message", "record", "document");
    private static final int PAGE = 1000;

    private DatabaseCopy() {}

    /** Returns the number of rows of each table. The source may be in use. Progress gets a table and its rows so far. */
    public static Map<String, Long> copy(Database source, Database target, ObjLongConsumer<String> progress) {
        try (Sql from = new Sql(source);
                Sql to = new Sql(target)) {
            if (Schema.version(from) < Schema.VERSION) {
                throw new StoreException(
                        source + " has an older schema. Start a node on it once, which migrates it.", null);
            }
            Schema.prepare(target);
            to.execute(target.beginWrite());
            if (target instanceof Database.Postgresql) {
                to.execute("SET LOCAL idle_in_transaction_session_timeout = 0");
            }
            if (TABLES.stream().anyMatch(table -> to.number("SELECT 1 FROM " + table + " LIMIT 1") != 0)) {
                throw new StoreException(target + " holds data already. Copy into an empty database.", null);
            }
            // Without auto-commit, PostgreSQL's driver reads by pages.
            from.connection().setAutoCommit(false);
            if (source instanceof Database.Postgresql) {
                from.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ");
            } else {
                from.execute(source.beginRead());
            }
            Map<String, Long> counts = new LinkedHashMap<>();
            for (String table : TABLES) {
                counts.put(table, copyTable(table, from.connection(), to.connection(), progress));
            }
            to.update("DELETE FROM era");
            copyTable("era", from.connection(), to.connection(), (table, rows) -> {});
            to.update("UPDATE tally SET total = ? WHERE name = 'messages'", counts.get("message"));
            to.execute("COMMIT");
            return counts;
        } catch (SQLException e) {
            throw new StoreException("the copy from " + source + " to " + target + " failed: " + e.getMessage(), e);
        }
    }

    private static long copyTable(String table, Connection from, Connection to, ObjLongConsumer<String> progress)
            throws SQLException {
        try (Statement select = from.createStatement()) {
            select.setFetchSize(PAGE);
            ResultSet rows = select.executeQuery("SELECT * FROM " + table);
            int columns = rows.getMetaData().getColumnCount();
            try (PreparedStatement insert =
                    to.prepareStatement("INSERT INTO " + table + " VALUES (?" + ", ?".repeat(columns - 1) + ")")) {
                long count = 0;
                while (rows.next()) {
                    for (int column = 1; column <= columns; column++) {
                        insert.setObject(column, rows.getObject(column));
                    }
                    insert.addBatch();
                    if (++count % PAGE == 0) {
                        insert.executeBatch();
                        progress.accept(table, count);
                    }
                }
                insert.executeBatch();
                return count;
            }
        }
    }
}
