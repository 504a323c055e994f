package org.signalbox.ra.state.db;

import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.signalbox.ra.api.settings.Default;
import org.signalbox.ra.api.settings.Endpoint;
import org.signalbox.ra.api.settings.Secret;
import org.signalbox.ra.api.settings.SettingException;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteConnection;
import org.sqlite.SQLiteOpenMode;

/** Where the record is, and the little in which the two engines differ. */
public sealed interface Database {
    Connection connect() throws SQLException;
    /** Returns the statements that begin a transaction which no other writer overlaps. */
    String beginWrite();
    /** Returns the statement that begins a transaction with one view of the data. */
    String beginRead();
    /** Returns an expression for the database's own time, so that the clocks of hosts need not agree. */
    String nowMillis();
    /** Returns the words that the schema leaves open. */
    Map<String, String> schemaWords();

    /** A file, which nodes on one host may share. */
    record Sqlite(Path file) implements Database {
        @Override
        public Connection connect() throws SQLException {
            SQLiteConfig config = new SQLiteConfig();
            config.setBusyTimeout(10_000);
            config.setJournalMode(SQLiteConfig.JournalMode.WAL);
            // FULL syncs the log at each commit, so an acknowledged message outlives a power cut too.
            config.setSynchronous(SQLiteConfig.SynchronousMode.FULL);
            config.setCacheSize(-65_536);
            config.setGetGeneratedKeys(false);
            // Each connection belongs to one thread.
            config.setOpenMode(SQLiteOpenMode.NOMUTEX);
            Connection connection = config.createConnection(
                    "jdbc:sqlite:" + file.toAbsolutePath().toUri());
            try (Statement statement = connection.createStatement()) {
                // The writer waits for each checkpoint, so they are kept short.
                statement.execute("PRAGMA wal_autocheckpoint = 4096");
                statement.execute("PRAGMA journal_size_limit = 134217728");
                // What is deleted or erased is overwritten, where that costs no extra write.
                statement.execute("PRAGMA secure_delete = FAST");
            }
            // Transactions are begun by statements. Unless the driver knows, it tries a BEGIN of its own after each
            // one.
            connection.unwrap(SQLiteConnection.class).getConnectionConfig().setAutoCommit(false);
            return connection;
        }

        @Override
        public String beginWrite() {
            return "BEGIN IMMEDIATE";
        }

        @Override
        public String beginRead() {
            return "BEGIN";
        }

        @Override
        public String nowMillis() {
            return "CAST(unixepoch('subsec') * 1000 AS INTEGER)";
        }

        @Override
        public Map<String, String> schemaWords() {
            return Map.of("id", "INTEGER", "key", "TEXT", "bytes", "BLOB", "and_id", "", "clustered", " WITHOUT ROWID");
        }

        @Override
        public String toString() {
            return "SQLite at " + file;
        }
    }

    /** A server, for a cluster over several hosts. */
    record Postgresql(
            Endpoint server,
            String name,
            String user,
            @Nullable Secret password,
            @Default("prefer") String sslMode) implements Database {
        public Postgresql {
            if (!Set.of("disable", "prefer", "require", "verify-ca", "verify-full")
                    .contains(sslMode)) {
                throw new SettingException("ssl-mode", "expected disable, prefer, require, verify-ca or verify-full");
            }
        }

        @Override
        public Connection connect() throws SQLException {
            Properties options = new Properties();
            options.putAll(Map.of(
                    "user",
                    user,
                    "sslmode",
                    sslMode,
                    "connectTimeout",
                    "3",
                    "socketTimeout",
                    "60",
                    "tcpKeepAlive",
                    "true",
                    "ApplicationName",
                    "signalbox",
                    "options",
                    "-c synchronous_commit=on"));
            if (password != null) {
                options.setProperty("password", password.value());
            }
            return DriverManager.getConnection(
                    "jdbc:postgresql://" + server + "/" + URLEncoder.encode(name, StandardCharsets.UTF_8), options);
        }
        /** The server ends a transaction that stands idle, so a paused node cannot keep the lock. */
        @Override
        public String beginWrite() {
            return "BEGIN; SET LOCAL idle_in_transaction_session_timeout = 3000; SET LOCAL lock_timeout = 10000; SELECT pg_advisory_xact_lock(7716)";
        }

        @Override
        public String beginRead() {
            return "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY";
        }

        @Override
        public String nowMillis() {
            return "CAST(extract(epoch FROM clock_timestamp()) * 1000 AS BIGINT)";
        }

        @Override
        public Map<String, String> schemaWords() {
            return Map.of(
                    "id", "BIGINT", "key", "TEXT COLLATE \"C\"", "bytes", "BYTEA", "and_id", ", id", "clustered", "");
        }

        @Override
        public String toString() {
            return "PostgreSQL at " + server + "/" + name;
        }
    }
}
