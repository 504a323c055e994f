package org.signalbox.ra.state.db;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.security.SecureRandom;
import java.util.regex.Pattern;
import org.signalbox.ra.api.state.StoreException;

/** Creates the tables and migrates them. Step n is the file {@code schema-n.sql}, and a released step never changes. */
public final class Schema {
    public static final int VERSION = 1;

    private Schema() {}

    /** Brings the database up to date, and returns the random identity that it got when it was made. */
    public static long prepare(Database database) {
        try (Sql sql = new Sql(database)) {
            sql.execute(database.beginWrite());
            sql.execute("CREATE TABLE IF NOT EXISTS signalbox (version INTEGER NOT NULL, identity BIGINT NOT NULL)");
            long version = version(sql);
            if (version == 0) {
                sql.update("INSERT INTO signalbox VALUES (0, ?)", new SecureRandom().nextLong());
            }
            for (long step = version + 1; step <= VERSION; step++) {
                Pattern.compile(";")
                        .splitAsStream(script(step, database))
                        .filter(statement -> !statement.isBlank())
                        .forEach(sql::execute);
                sql.update("UPDATE signalbox SET version = ?", step);
            }
            long identity = sql.number("SELECT identity FROM signalbox");
            sql.execute("COMMIT");
            return identity;
        }
    }
    /** Returns the version of the tables, and refuses one that this program does not know. */
    static long version(Sql sql) {
        long version = sql.number("SELECT version FROM signalbox");
        if (version > VERSION) {
            throw new StoreException(
                    sql.database() + " has schema " + version + ", and this version of Signalbox knows only " + VERSION
                            + ". Upgrade this node.",
                    null);
        }
        return version;
    }

    private static String script(long step, Database database) {
        try (InputStream in = requireNonNull(Schema.class.getResourceAsStream("schema-" + step + ".sql"))) {
            String script = new String(in.readAllBytes(), StandardCharsets.UTF_8).replaceAll("--.*", "");
            return Pattern.compile("\\{(\\w+)}")
                    .matcher(script)
                    .replaceAll(word -> requireNonNull(database.schemaWords().get(word.group(1))));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
