package org.signalbox.ra.state.db;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.jspecify.annotations.Nullable;
import org.signalbox.ra.api.state.StoreException;

/** One connection with its prepared statements, for one thread. It connects on first use, and again after a close. */
final class Sql implements AutoCloseable {
    private static final Logger LOG = LogManager.getLogger(Sql.class);
    private final Database database;
    private final Map<String, PreparedStatement> statements = new HashMap<>();
    private @Nullable Connection connection;
    private long changes;

    Sql(Database database) {
        this.database = database;
    }

    Database database() {
        return database;
    }
    /** Returns a number that rises with each statement that may have changed something. */
    long changes() {
        return changes;
    }

    void execute(String sql) {
        try {
            prepare(sql).execute();
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    int update(String sql, @Nullable Object... values) {
        changes++;
        try {
            return prepare(sql, values).executeUpdate();
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    <T> List<T> list(String sql, Row<T> row, @Nullable Object... values) {
        try (ResultSet rows = prepare(sql, values).executeQuery()) {
            List<T> found = new ArrayList<>();
            while (rows.next()) {
                found.add(row.read(rows));
            }
            return found;
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    <T> Optional<T> first(String sql, Row<T> row, @Nullable Object... values) {
        List<T> found = list(sql, row, values);
        return found.isEmpty() ? Optional.empty() : Optional.of(found.get(0));
    }

    long number(String sql, @Nullable Object... values) {
        return first(sql, row -> row.getLong(1), values).orElse(0L);
    }

    Connection connection() throws SQLException {
        if (connection == null) {
            connection = database.connect();
        }
        return connection;
    }

    private PreparedStatement prepare(String sql, @Nullable Object... values) throws SQLException {
        PreparedStatement statement = statements.get(sql);
        if (statement == null || statement.isClosed()) {
            // SQLite compiles a statement again whenever a bare parameter of LIMIT changes.
            statement = connection().prepareStatement(sql.replace("LIMIT ?", "LIMIT (? + 0)"));
            statements.put(sql, statement);
        }
        for (int i = 0; i < values.length; i++) {
            statement.setObject(i + 1, values[i]);
        }
        return statement;
    }

    StoreException failure(SQLException cause) {
        return new StoreException(database + ": " + cause.getMessage(), cause);
    }
    /** Drops the connection, which also rolls back what is open. */
    @Override
    public void close() {
        statements.clear();
        try {
            if (connection != null) {
                connection.close();
            }
        } catch (SQLException e) {
            LOG.debug("A connection did not close cleanly", e);
        }
        connection = null;
    }

    /** Reads the current row. */
    interface Row<T> {
        T read(ResultSet row) throws SQLException;
    }
}
