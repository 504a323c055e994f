package org.signalbox.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Asks Wireshark's dissectors what they make of our bytes. */
public final class Tshark {
    private Tshark() {}

    /** Returns one line for each frame that the display filter matches, with the fields separated by tabs. */
    public static List<String> fields(Path capture, String filter, String... fields) {
        List<String> arguments = new ArrayList<>(List.of("-r", capture.toString(), "-Y", filter, "-T", "fields"));
        for (String field : fields) {
            arguments.addAll(List.of("-e", field));
        }
        return run(arguments);
    }

    /** Returns the number and summary of each frame that is malformed or that a dissector warns about. */
    public static List<String> faults(Path capture) {
        return fields(
                capture,
                "_ws.malformed || _ws.expert.severity >= warning",
                "frame.number",
                "_ws.col.Info",
                "_ws.expert.message");
    }

    /** Runs tshark without name resolution, and returns the lines that it printed. */
    public static List<String> run(List<String> arguments) {
        List<String> command =
                new ArrayList<>(List.of(Peers.program("tshark", "tshark").toString(), "-n"));
        command.addAll(arguments);
        try {
            Path errors = Files.createTempFile("tshark", ".err");
            try {
                Process process = new ProcessBuilder(command)
                        .redirectError(errors.toFile())
                        .start();
                String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
                if (process.onExit().join().exitValue() != 0) {
                    throw new AssertionError("tshark failed: " + Files.readString(errors));
                }
                return output.lines().toList();
            } finally {
                Files.delete(errors);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
