package org.signalbox.ra.state;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.signalbox.ra.api.settings.Default;
import org.signalbox.ra.state.cluster.ClusterSettings;
import org.signalbox.ra.state.db.Database;

/** The {@code state} section. Without {@code postgresql}, the record is SQLite in the data folder. */
public record StateSettings(
        Database.@Nullable Postgresql postgresql,
        @Default("{}") ClusterSettings cluster) {
    public static Database.Sqlite sqliteIn(Path dataDir) {
        return new Database.Sqlite(dataDir.resolve("signalbox.db"));
    }

    public Database database(Path dataDir) {
        return postgresql == null ? sqliteIn(dataDir) : postgresql;
    }
}
