package org.signalbox.tools.trace;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.signalbox.testing.Peers;
import org.signalbox.tools.trace.run.Terminal;
import org.signalbox.tools.trace.run.TraceOptions;
import org.signalbox.tools.trace.run.TraceRun;
import picocli.CommandLine;

/** What one run of the tracer printed. */
record Traced(int status, String out, String err) {
    private static final ObjectMapper JSON = new ObjectMapper();

    static TraceOptions options(String... arguments) {
        return CommandLine.populateCommand(new TraceOptions(), arguments);
    }

    static Traced of(Path file, String... arguments) {
        return of(List.of(file.toString()), new byte[0], arguments);
    }

    static Traced piped(byte[] capture, String... arguments) {
        return of(List.of("-"), capture, arguments);
    }

    static Traced of(List<String> files, byte[] input, String... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        Terminal terminal = new Terminal(
                new ByteArrayInputStream(input),
                new PrintWriter(out),
                new PrintWriter(err),
                false,
                false,
                Clock.systemUTC());
        try {
            return new Traced(new TraceRun(options(arguments), terminal).read(files), out.toString(), err.toString());
        } catch (InterruptedException e) {
            throw new AssertionError(e);
        }
    }

    /** Runs one of Wireshark's programs. */
    static String tool(String name, Object... arguments) throws Exception {
        List<String> command =
                new ArrayList<>(List.of(Peers.program(name, "tshark").toString()));
        Arrays.stream(arguments).forEach(argument -> command.add(argument.toString()));
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        return output;
    }

    List<JsonNode> json() {
        try {
            return JSON.readerFor(JsonNode.class).<JsonNode>readValues(out).readAll();
        } catch (IOException e) {
            throw new AssertionError(out, e);
        }
    }

    List<String> operations() {
        return json().stream().flatMap(Traced::operations).toList();
    }

    /** Returns each dialog as in {@code 1 mo-ForwardSM ok}, with its story first and any cause last. */
    List<String> dialogs() {
        return json().stream()
                .map(dialog -> (dialog.get("story") + " " + operations(dialog).collect(Collectors.joining(",")) + " "
                                + dialog.get("outcome").asText() + " "
                                + dialog.path("cause").asText())
                        .strip())
                .toList();
    }

    List<Integer> stories() {
        return json().stream().map(dialog -> dialog.get("story").asInt()).toList();
    }

    private static Stream<String> operations(JsonNode dialog) {
        return StreamSupport.stream(dialog.get("operations").spliterator(), false)
                .map(JsonNode::asText);
    }
}
