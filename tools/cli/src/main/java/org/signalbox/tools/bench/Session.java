package org.signalbox.tools.bench;

import java.io.IOException;
import java.io.PrintWriter;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.signalbox.tools.load.Books;
import org.signalbox.tools.load.Plan;
import org.signalbox.tools.load.Progress;

/** One run of the command: its settings and output, and the rigs that its benchmarks share so as to warm up only once. */
public final class Session {
    final Duration warmUp;
    final Duration length;
    final int rate;
    final Duration soak;
    final List<Integer> backlogs;

    private final List<String> extraOptions;
    private final PrintWriter out;
    private final PrintWriter err;
    private final List<Rig> rigs = new CopyOnWriteArrayList<>();
    private @Nullable Rig node;
    private @Nullable Rig relay;
    private boolean balanced = true;

    public Session(
            Duration warmUp,
            Duration length,
            int rate,
            Duration soak,
            List<Integer> backlogs,
            List<String> extraOptions,
            PrintWriter out,
            PrintWriter err) {
        this.warmUp = warmUp;
        this.length = length;
        this.rate = rate;
        this.soak = soak;
        this.backlogs = List.copyOf(backlogs);
        this.extraOptions = List.copyOf(extraOptions);
        this.out = out;
        this.err = err;
    }

    /** Returns whether every message of every measurement was accounted for. */
    public boolean run(List<Benchmark> benchmarks) throws IOException, InterruptedException {
        // Ctrl-C must not leave nodes and gigabytes of data behind.
        Thread hook = new Thread(this::closeRigs);
        Runtime.getRuntime().addShutdownHook(hook);
        try {
            print("%s", Hardware.describe(jvmOptions()));
            for (Benchmark benchmark : benchmarks) {
                print("%n== %s", benchmark.label());
                benchmark.run(this);
            }
        } finally {
            closeRigs();
            Runtime.getRuntime().removeShutdownHook(hook);
        }
        return balanced;
    }

    /** Returns the options with which the launcher started this JVM, which are those that it gives a node, and the heap. */
    List<String> jvmOptions() {
        return Stream.of(List.of("-Xmx1g"), ManagementFactory.getRuntimeMXBean().getInputArguments(), extraOptions)
                .flatMap(List::stream)
                .toList();
    }

    /** Returns a single node that is warm for MO traffic. */
    Rig node() throws IOException, InterruptedException {
        if (node == null) {
            Rig rig = newRig(1).startNodes("");
            warm(rig, "mo");
            node = rig;
        }
        return node;
    }

    Rig relay() throws IOException, InterruptedException {
        if (relay == null) {
            Rig rig = newRig(1).startRelay();
            warm(rig, "mo");
            relay = rig;
        }
        return relay;
    }

    /** Ends the shared node, whose retries would otherwise disturb what is measured next. */
    void discardNode() {
        if (node != null) {
            node.close();
            node = null;
        }
    }

    Rig newRig(int links) throws IOException {
        Rig rig = new Rig(links, jvmOptions());
        rigs.add(rig);
        return rig;
    }

    Sample warm(Rig rig, String mix) throws InterruptedException {
        note("Warming up the " + rig.name() + " with " + mix + " for " + warmUp.toSeconds() + " s");
        return measure(rig, Plan.closedLoop(mix, warmUp));
    }

    Sample measure(Rig rig, Plan plan) throws InterruptedException {
        return measure(rig, plan, progress -> {});
    }

    Sample measure(Rig rig, Plan plan, Consumer<Progress> listener) throws InterruptedException {
        Sample sample = rig.offer(plan, listener);
        if (!sample.books().balance()) {
            balanced = false;
            print(sample.books());
        }
        return sample;
    }

    void print(String format, Object... values) {
        out.println(String.format(Locale.ROOT, format, values));
        out.flush();
    }

    void print(Books books) {
        books.print(out);
    }

    /** Makes the command fail, for a loss that the generator cannot see. */
    void fail() {
        balanced = false;
    }

    void note(String progress) {
        err.println(progress);
        err.flush();
    }

    private void closeRigs() {
        rigs.forEach(Rig::close);
    }
}
