package org.signalbox.tools.bench;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.signalbox.tools.load.Mix;
import org.signalbox.tools.load.Plan;
import picocli.CommandLine.Help;
import picocli.CommandLine.Option;

/** The options of the benchmarks. Use it as a picocli mixin. */
public final class BenchOptions {
    private static final int LONGEST = 3600;

    @Option(names = "--warm-up", paramLabel = "SECONDS", description = "Of load before each process is measured.")
    private int warmUp = 20;

    @Option(names = "--seconds", paramLabel = "SECONDS", description = "Of each measurement.")
    private int seconds = 15;

    @Option(
            names = "--engine",
            paramLabel = "NAME",
            split = ",",
            showDefaultValue = Help.Visibility.NEVER,
            description =
                    "sqlite or postgresql, for backlog, isolation, priority, soak, cluster and search. Default: both.")
    private List<String> engines = new ArrayList<>();

    @Option(
            names = "--only",
            paramLabel = "PART",
            split = ",",
            showDefaultValue = Help.Visibility.NEVER,
            completionCandidates = Parts.class,
            description = "Parts of postgresql, cluster, isolation and firewall: ${COMPLETION-CANDIDATES}.")
    private List<String> only = new ArrayList<>();

    @Option(
            names = "--mix",
            paramLabel = "MIX",
            description = "The traffic for the top rates of postgresql, as in load.")
    String mix = "mo";

    @Option(
            names = "--window",
            paramLabel = "N",
            description = "Messages under way at a top rate. Default: 1000, or 5000 wherever PostgreSQL takes part.")
    @Nullable
    Integer window;

    @Option(
            names = "--rate",
            paramLabel = "N",
            description = "Calls or messages a second. Default: 5000 for calls and soak, and 200 for chaos.")
    private @Nullable Integer rate;

    @Option(names = "--seed", paramLabel = "N", description = "From which chaos draws its faults.")
    long seed = 1;

    @Option(
            names = "--minutes",
            paramLabel = "N",
            description = "The length of chaos, and of soak on each engine, such as 0.5.")
    private double minutes = 6;

    @Option(
            names = "--backlog",
            paramLabel = "N",
            split = ",",
            description = "The waiting messages for backlog, and the campaign for priority.")
    List<Integer> backlogs = new ArrayList<>(List.of(1_000_000));

    @Option(names = "--profiles", paramLabel = "N", description = "The profiles for backlog.")
    int profiles = Filler.NUMBERS;

    @Option(names = "--rows", paramLabel = "N", description = "The rows that isolation searches, erases and imports.")
    int rows = 1_000_000;

    @Option(names = "--records", paramLabel = "N", description = "The records for search.")
    int records = 20_000_000;

    @Option(names = "--entries", paramLabel = "N", description = "The ported numbers for portability.")
    int entries = 20_000_000;

    @Option(
            names = "--node-option",
            paramLabel = "OPTION",
            showDefaultValue = Help.Visibility.NEVER,
            description = "A further JVM option for what is measured, such as -XX:StartFlightRecording.")
    List<String> jvmOptions = new ArrayList<>();

    @Option(
            names = "--postgresql-option",
            paramLabel = "NAME=VALUE",
            showDefaultValue = Help.Visibility.NEVER,
            description = "A further setting for PostgreSQL.")
    List<String> postgresqlOptions = new ArrayList<>();

    @Option(
            names = "--hook",
            paramLabel = "PROGRAM",
            description = "Runs before and after each measurement, to start and stop a profiler.")
    @Nullable
    String hook;

    /** Throws an {@link IllegalArgumentException} that names the first wrong option. */
    public void check() {
        checkRange("--warm-up and --seconds", 1, LONGEST, List.of(warmUp, seconds));
        if (!(minutes >= 0.25 && minutes <= LONGEST)) {
            throw new IllegalArgumentException("--minutes: expected from 0.25 to " + LONGEST);
        }
        checkRange("--window", 1, Plan.WIDEST_WINDOW, Stream.ofNullable(window).toList());
        checkRange("--rate", 1, 100_000, Stream.ofNullable(rate).toList());
        checkRange("--backlog", 1, 15_000_000, backlogs);
        checkRange("--profiles", 0, Filler.NUMBERS, List.of(profiles));
        checkRange("--rows", 1, 1_000_000, List.of(rows));
        checkRange("--entries", 1, 80_000_000, List.of(entries));
        checkRange("--records", 1, 1_000_000_000, List.of(records));
        checkAmong("--engine", Stream.of(Engine.values()).map(Engine::label).toList(), engines);
        checkAmong("--only", Parts.ALL, only);
        try {
            Mix.parse(mix);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("--mix: " + e.getMessage(), e);
        }
    }

    Duration warmUp() {
        return Duration.ofSeconds(warmUp);
    }

    Duration length() {
        return Duration.ofSeconds(seconds);
    }

    int rate() {
        return rate(5000);
    }

    int rate(int usual) {
        return rate == null ? usual : rate;
    }

    Duration minutes() {
        return Duration.ofSeconds(Math.round(minutes * 60));
    }

    /** Returns the engines that were named, which may be none. */
    List<Engine> engines() {
        return Stream.of(Engine.values())
                .filter(engine -> engines.contains(engine.label()))
                .toList();
    }

    /** Returns those of a benchmark's parts that were named, or all if none was. */
    List<String> chosen(List<String> parts) {
        List<String> named = parts.stream().filter(only::contains).toList();
        return named.isEmpty() ? parts : named;
    }

    private static void checkRange(String option, int least, int most, List<Integer> values) {
        if (values.stream().anyMatch(value -> value < least || value > most)) {
            throw new IllegalArgumentException(option + ": expected from " + least + " to " + most);
        }
    }

    private static void checkAmong(String option, List<String> known, List<String> values) {
        if (!known.containsAll(values)) {
            throw new IllegalArgumentException(option + ": expected some of " + String.join(", ", known));
        }
    }

    /** The names that {@code --only} takes. */
    static final class Parts implements Iterable<String> {
        static final List<String> ALL = Stream.of(RoundTrips.PARTS, Scaling.PARTS, Isolation.PARTS, FirewallCost.PARTS)
                .flatMap(List::stream)
                .toList();

        @Override
        public Iterator<String> iterator() {
            return ALL.iterator();
        }
    }
}
