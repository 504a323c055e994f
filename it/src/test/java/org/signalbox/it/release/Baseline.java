package org.signalbox.it.release;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.signalbox.testing.Peers;

/** The lists of what each release promised. They never change: a later release adds its own beside them. */
public final class Baseline {
    private static final Path RELEASED = Peers.root().resolve("it/src/test/resources/released");

    static final Path FOLDER = RELEASED.resolve("0.1.0");

    private Baseline() {}

    /** Names the releases, which are the folders. */
    public static List<String> releases() throws IOException {
        try (Stream<Path> folders = Files.list(RELEASED)) {
            return folders.map(folder -> folder.getFileName().toString())
                    .sorted()
                    .toList();
        }
    }

    /** Reads a list of the first release. */
    public static List<String> read(String name) throws IOException {
        return Files.readAllLines(FOLDER.resolve(name));
    }

    static List<String> read(String release, String name) throws IOException {
        return Files.readAllLines(RELEASED.resolve(release).resolve(name));
    }

    /** Leaves today's list in {@code it/target/current}, from where a release takes its baseline. */
    static List<String> saveCurrent(String name, List<String> lines) throws IOException {
        Files.write(
                Files.createDirectories(Peers.root().resolve("it/target/current"))
                        .resolve(name),
                lines);
        return lines;
    }
}
