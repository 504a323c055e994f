package org.signalbox.tools.cli;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.signalbox.ra.state.StateSettings;
import org.signalbox.ra.state.db.Database;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Copies the record into one file. */
@Command(name = "backup", description = "Copy the database into a new file. Nodes may be running.")
final class BackupCommand extends CopyCommand {
    @Parameters(paramLabel = "FILE", description = "The backup to make.")
    private Path file = Path.of("");

    @Override
    void run(StateSettings state, Path dataDir) throws IOException {
        Path folder = requireNonNullElse(file.toAbsolutePath().getParent(), file);
        if (Files.exists(file) || !Files.isDirectory(folder)) {
            throw new IOException("Expected the name of a new file in a folder that exists, not " + file + ".");
        }
        // Readable by its owner alone, and named only when it is whole.
        Path partial = Files.createTempFile(folder, "backup", ".partial");
        try {
            copy(state.database(dataDir), new Database.Sqlite(partial));
            Files.move(partial, file);
        } finally {
            Files.deleteIfExists(partial);
        }
    }
}
