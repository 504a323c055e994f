package org.signalbox.tools.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Callable;
import org.signalbox.du.config.ConfigException;
import org.signalbox.ra.api.adaptor.StartException;
import org.signalbox.ra.state.StateSettings;
import org.signalbox.ra.state.db.Database;
import org.signalbox.ra.state.db.DatabaseCopy;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** What backup, restore and migration share. */
abstract class CopyCommand implements Callable<Integer> {
    private static final long PROGRESS_ROWS = 100_000;

    @Spec
    private CommandSpec spec;

    @Mixin
    private NodeFiles files;

    abstract void run(StateSettings state, Path dataDir) throws IOException, StartException;

    @Override
    public final Integer call() throws IOException, ConfigException, StartException {
        run(files.blueprint().state(), files.dataDir());
        return 0;
    }

    final void copy(Database source, Database target) throws IOException {
        if (source instanceof Database.Sqlite sqlite && !Files.isRegularFile(sqlite.file())) {
            throw new IOException("There is no database at " + sqlite.file() + ".");
        }
        Map<String, Long> rows = DatabaseCopy.copy(source, target, (table, count) -> {
            if (count % PROGRESS_ROWS == 0) {
                spec.commandLine().getErr().println(table + ": " + count);
            }
        });
        spec.commandLine()
                .getOut()
                .println("Copied " + rows.get("message") + " waiting messages, " + rows.get("record") + " records and "
                        + rows.get("document") + " documents.");
    }
}
