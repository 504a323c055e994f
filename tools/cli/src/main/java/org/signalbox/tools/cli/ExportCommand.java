package org.signalbox.tools.cli;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.signalbox.ra.api.admin.KindList;
import org.signalbox.ra.api.http.WebRequest;
import org.signalbox.sms.Printable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Saves a kind of provisioned data. */
@CommandLine.Command(name = "export", description = "Write provisioned data as CSV or JSON lines, without secrets.")
public final class ExportCommand implements Callable<Integer> {
    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    @Mixin
    private NodeClient node;

    @Parameters(
            index = "0",
            arity = "0..1",
            paramLabel = "KIND",
            description = "Leave it out to list the kinds and their columns.")
    private @Nullable String kind;

    @Parameters(index = "1", arity = "0..1", paramLabel = "FILE", description = "Default: standard output.")
    private @Nullable Path file;

    @Option(
            names = "--format",
            paramLabel = "FORMAT",
            description = "csv or jsonl. Default: jsonl for a file named *.jsonl, or else csv.")
    private @Nullable String format;

    @Override
    public Integer call() throws IOException {
        if (kind == null) {
            PrintWriter out = spec.commandLine().getOut();
            node.get("/v1/kinds", KindList.class)
                    .items()
                    .forEach(item -> out.println(Printable.of(item.name() + ": " + String.join(", ", item.columns()))));
            out.flush();
            return 0;
        }
        String chosen = requireNonNullElse(format, String.valueOf(file).endsWith(".jsonl") ? "jsonl" : "csv");
        Download.save(
                node.open(node.request(
                        "/v1/exports/" + WebRequest.escape(kind) + "?format=" + WebRequest.escape(chosen))),
                file,
                spec.commandLine());
        return 0;
    }
}
