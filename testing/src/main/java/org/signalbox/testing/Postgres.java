package org.signalbox.testing;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.signalbox.ra.api.settings.Endpoint;

/** A PostgreSQL server of the test's own, on loopback. Under root it runs as the user {@code postgres}. */
public final class Postgres implements AutoCloseable {
    public static final String USER = "signalbox";
    private final Path programs = programs();
    private final Path folder;
    private final int port = Ports.free();
    private final AtomicInteger databases = new AtomicInteger();

    public Postgres() throws IOException {
        folder = Files.createTempDirectory("signalbox-postgres");
        if (isRoot()) {
            Files.setOwner(
                    folder,
                    folder.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("postgres"));
        }
        run("initdb", "--no-sync", "-A", "trust", "-E", "UTF8", "--no-locale", "-U", USER, "-D", "data");
        start();
    }

    public Endpoint endpoint() {
        return new Endpoint("127.0.0.1", port);
    }
    /** Makes an empty database, and returns its name. */
    public String newDatabase() throws IOException {
        String name = "test" + databases.incrementAndGet();
        run("createdb", "-h", "127.0.0.1", "-p", Integer.toString(port), "-U", USER, name);
        return name;
    }

    public void start() throws IOException {
        run(
                "pg_ctl",
                "start",
                "-w",
                "-D",
                "data",
                "-l",
                "log",
                "-o",
                "-p " + port + " -c listen_addresses=127.0.0.1 -c unix_socket_directories=");
    }
    /** Stops the server as a crash would. */
    public void crash() throws IOException {
        run("pg_ctl", "stop", "-w", "-D", "data", "-m", "immediate");
    }

    @Override
    public void close() throws IOException {
        if (Files.exists(folder.resolve("data/postmaster.pid"))) {
            crash();
        }
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        }
    }

    private void run(String program, String... arguments) throws IOException {
        List<String> command = new ArrayList<>(
                isRoot()
                        ? List.of(Peers.program("runuser", "util-linux").toString(), "-u", "postgres", "--")
                        : List.of());
        command.add(programs.resolve(program).toString());
        command.addAll(List.of(arguments));
        Path output = folder.resolve("output");
        Process process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        if (process.onExit().join().exitValue() != 0) {
            throw new IOException(program + " failed: " + Files.readString(output));
        }
    }

    private static boolean isRoot() {
        return "root".equals(System.getProperty("user.name"));
    }

    private static Path programs() {
        return IntStream.iterate(30, version -> version >= 12, version -> version - 1)
                .mapToObj(version -> Path.of("/usr/lib/postgresql/" + version + "/bin"))
                .filter(bin -> Files.isExecutable(bin.resolve("initdb")))
                .findFirst()
                .orElseGet(() ->
                        requireNonNull(Peers.program("initdb", "postgresql").getParent()));
    }
}
