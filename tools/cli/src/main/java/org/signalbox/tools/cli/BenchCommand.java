package org.signalbox.tools.cli;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.signalbox.tools.bench.Benchmark;
import org.signalbox.tools.bench.Session;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Runs the benchmarks. */
@Command(
        name = "bench",
        showDefaultValues = true,
        sortOptions = false,
        description = "Measure a lab node, in a process of its own, and a bare jSS7 relay beside it.")
final class BenchCommand implements Callable<Integer> {
    private static final int LONGEST = 3600;
    private static final int LARGEST_BACKLOG = 15_000_000;

    @Spec
    private CommandSpec spec;

    @Parameters(
            paramLabel = "NAME",
            arity = "0..*",
            showDefaultValue = Help.Visibility.NEVER,
            completionCandidates = Names.class,
            description = "One or more of ${COMPLETION-CANDIDATES}. Default: ratio.")
    private List<String> names = new ArrayList<>(List.of("ratio"));

    @Option(names = "--warm-up", paramLabel = "SECONDS", description = "Of load before each process is measured.")
    private int warmUp = 20;

    @Option(names = "--seconds", paramLabel = "SECONDS", description = "Of each measurement.")
    private int seconds = 15;

    @Option(
            names = "--rate",
            paramLabel = "N",
            description = "Calls a second for calls, and messages a second for soak.")
    private int rate = 5000;

    @Option(names = "--minutes", paramLabel = "N", description = "The length of soak.")
    private int minutes = 30;

    @Option(names = "--backlog", paramLabel = "N", split = ",", description = "The waiting messages for backlog.")
    private List<Integer> backlogs = new ArrayList<>(List.of(1_000_000, 10_000_000));

    @Option(
            names = "--node-option",
            paramLabel = "OPTION",
            showDefaultValue = Help.Visibility.NEVER,
            description = "A further JVM option for what is measured, such as -XX:StartFlightRecording.")
    private List<String> jvmOptions = new ArrayList<>();

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (IntStream.of(warmUp, seconds, minutes).anyMatch(time -> time < 1 || time > LONGEST)) {
            throw usage("--warm-up, --seconds and --minutes: expected from 1 to " + LONGEST);
        }
        if (rate < 1 || rate > 100_000) {
            throw usage("--rate: expected from 1 to 100000");
        }
        if (backlogs.stream().anyMatch(size -> size < 1 || size > LARGEST_BACKLOG)) {
            throw usage("--backlog: expected from 1 to " + LARGEST_BACKLOG);
        }
        List<Benchmark> chosen = names.stream()
                .map(name -> Benchmark.named(name)
                        .orElseThrow(() -> usage("expected one of " + String.join(", ", new Names()))))
                .toList();
        Session session = new Session(
                Duration.ofSeconds(warmUp),
                Duration.ofSeconds(seconds),
                rate,
                Duration.ofMinutes(minutes),
                backlogs.stream().sorted().toList(),
                jvmOptions,
                spec.commandLine().getOut(),
                spec.commandLine().getErr());
        return session.run(chosen) ? 0 : 1;
    }

    private ParameterException usage(String message) {
        return new ParameterException(spec.commandLine(), message);
    }

    /** The names of the benchmarks. */
    static final class Names implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return Stream.of(Benchmark.values()).map(Benchmark::label).iterator();
        }
    }
}
