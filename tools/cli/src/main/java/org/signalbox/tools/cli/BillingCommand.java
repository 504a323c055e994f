package org.signalbox.tools.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Saves the billing records of a period. */
@CommandLine.Command(
        name = "billing",
        description = "Write billing records as CSV or JSON lines, one for each message.")
public final class BillingCommand implements Callable<Integer> {
    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    @Mixin
    private NodeClient node;

    @Mixin
    private BillingPeriod period;

    @Option(names = "--output", paramLabel = "FILE", description = "Default: standard output.")
    private @Nullable Path output;

    @Option(
            names = "--format",
            paramLabel = "FORMAT",
            description = "csv or jsonl. Default: jsonl for a file named *.jsonl, or else csv.")
    private @Nullable String format;

    @Option(
            names = "--account",
            paramLabel = "NAME",
            description = "Only this account, partner or subscriber's number.")
    private @Nullable String account;

    @Override
    public Integer call() throws IOException {
        period.warnIfOpen(node, spec.commandLine().getErr());
        String query = period.query("format", BillingPeriod.formatOf(format, output), "account", account);
        Download.save(node.open(node.request("/v1/billing/export" + query)), output, spec.commandLine());
        return 0;
    }
}
