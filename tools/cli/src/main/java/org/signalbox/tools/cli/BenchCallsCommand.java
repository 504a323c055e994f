package org.signalbox.tools.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.signalbox.tools.lab.Lab;
import org.signalbox.tools.lab.LabNode;
import org.signalbox.tools.sim.CallOutcome;
import org.signalbox.tools.sim.Simulator;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** Offers diverted calls to a lab node at a steady rate, and measures their release and recording. */
@Command(
        name = "bench-calls",
        description = "Measure how many missed calls one node records, and how soon it releases them.")
public final class BenchCallsCommand implements Callable<Integer> {
    private static final long FIRST_SUBSCRIBER = 99_911_100_000L;
    private static final long FIRST_CALLER = 99_931_000_000L;
    private static final int MOST_SUBSCRIBERS = 400_000;
    private static final int CALLERS = 1_000_000;
    private static final long MOST_CALLS = 20_000_000;
    private static final long SECOND = 1_000_000_000L;
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    @Spec
    private CommandSpec spec;

    @Option(names = "--rate", defaultValue = "5000", description = "Calls a second (default: ${DEFAULT-VALUE}).")
    private int rate;

    @Option(names = "--seconds", defaultValue = "30", description = "How long to measure (default: ${DEFAULT-VALUE}).")
    private int seconds;

    @Option(
            names = "--warm-up",
            defaultValue = "30",
            description = "Seconds of rising load beforehand (default: ${DEFAULT-VALUE}).")
    private int warmUp;

    @Option(
            names = "--subscribers",
            defaultValue = "50000",
            description =
                    "How many absent subscribers share the calls. The first call to each also asks the HLR (default: ${DEFAULT-VALUE}).")
    private int subscribers;

    @Override
    public Integer call() throws IOException {
        if (rate < 1
                || seconds < 1
                || warmUp < 0
                || (long) rate * Math.max(seconds, warmUp) > MOST_CALLS
                || subscribers < 1
                || subscribers > MOST_SUBSCRIBERS) {
            throw new ParameterException(
                    spec.commandLine(),
                    "Expected from 1 to " + MOST_CALLS + " calls in all, and from 1 to " + MOST_SUBSCRIBERS
                            + " subscribers");
        }
        try (Lab lab = new Lab()) {
            Simulator sim = lab.sim();
            sim.keepRecords(false);
            LabNode node = lab.addNode()
                    .jvmOptions(List.of("-Djava.util.concurrent.ForkJoinPool.common.parallelism=2"))
                    .spawn()
                    .awaitReady();
            sim.awaitLinks();
            LongStream.range(0, 2L * subscribers)
                    .forEach(i ->
                            sim.handset(String.valueOf(FIRST_SUBSCRIBER + i)).switchOff());
            long warm = 0;
            for (int second = 1; second <= warmUp; second++) {
                // The full rate is reached half way.
                int now = (int) Math.max(1, Math.min(rate, 2L * rate * second / warmUp));
                warm += offer(sim, now, now, FIRST_SUBSCRIBER + subscribers, subscribers).length;
            }
            return measure(sim, node, awaitRecorded(node.client(), warm));
        }
    }

    private int measure(Simulator sim, LabNode node, long recordedBefore) throws IOException {
        NodeClient client = node.client();
        long askedBefore = counter(client, "missed_call_alert_requests", "agreed");
        Duration cpuBefore = cpu(node);
        int offered = rate * seconds;
        long start = System.nanoTime();
        long[] delays = offer(sim, rate, offered, FIRST_SUBSCRIBER, subscribers);
        long recorded = awaitRecorded(client, recordedBefore + delays.length) - recordedBefore;
        double elapsed = (double) (System.nanoTime() - start) / SECOND;
        PrintWriter out = spec.commandLine().getOut();
        out.printf(
                Locale.ROOT,
                "offered   %d calls to %d subscribers, %d a second, on %d cores shared with the simulator%n",
                offered,
                subscribers,
                rate,
                Runtime.getRuntime().availableProcessors());
        out.printf(
                Locale.ROOT,
                "released  %d, ms from when the IAM was due: p50 %.1f, p99 %.1f, max %.1f%n",
                delays.length,
                millis(delays, 0.5),
                millis(delays, 0.99),
                millis(delays, 1));
        out.printf(
                Locale.ROOT,
                "recorded  %d, committed after %.2f s: %.0f a second%n",
                recorded,
                elapsed,
                recorded / elapsed);
        out.printf(
                Locale.ROOT,
                "HLR       %d requests for an alert agreed by then%n",
                counter(client, "missed_call_alert_requests", "agreed") - askedBefore);
        out.printf(
                Locale.ROOT,
                "node CPU  %d microseconds a call%n",
                cpu(node).minus(cpuBefore).toNanos() / 1000 / offered);
        out.flush();
        return recorded == offered && delays.length == offered ? 0 : 1;
    }

    /** Returns the sorted delays of the calls that were released. They count from when each was due, so a stall hides none. */
    private static long[] offer(Simulator sim, int perSecond, int count, long firstSubscriber, int spread) {
        long[] delays = new long[count];
        CompletableFuture<?>[] calls = new CompletableFuture<?>[count];
        Random random = ThreadLocalRandom.current();
        long start = System.nanoTime();
        for (int i = 0; i < count; i++) {
            long due = start + i * SECOND / perSecond;
            while (System.nanoTime() < due) {
                LockSupport.parkNanos(Math.max(due - System.nanoTime(), SECOND / 1000));
            }
            int index = i;
            calls[i] = sim.calls()
                    .call(
                            String.valueOf(FIRST_CALLER + random.nextInt(CALLERS)),
                            String.valueOf(firstSubscriber + random.nextInt(spread)))
                    .thenAccept(outcome ->
                            delays[index] = outcome.kind() == CallOutcome.Kind.RELEASED ? System.nanoTime() - due : -1);
        }
        Stream.of(calls).forEach(CompletableFuture::join);
        return LongStream.of(delays).filter(delay -> delay >= 0).sorted().toArray();
    }

    private static long awaitRecorded(NodeClient client, long wanted) throws IOException {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        long recorded = counter(client, "missed_calls", "recorded");
        while (recorded < wanted && System.nanoTime() < deadline) {
            LockSupport.parkNanos(SECOND / 50);
            recorded = counter(client, "missed_calls", "recorded");
        }
        return recorded;
    }

    private static long counter(NodeClient client, String name, String outcome) throws IOException {
        Matcher line = Pattern.compile(name + "_total\\{outcome=\"" + outcome + "\"} (\\S+)")
                .matcher(new String(client.send(client.request("/metrics")), StandardCharsets.UTF_8));
        return line.find() ? (long) Double.parseDouble(line.group(1)) : 0;
    }

    private static Duration cpu(LabNode node) {
        return node.process().info().totalCpuDuration().orElse(Duration.ZERO);
    }

    private static double millis(long[] sorted, double rank) {
        return sorted.length == 0 ? Double.NaN : sorted[(int) Math.ceil(rank * sorted.length) - 1] / 1e6;
    }
}
