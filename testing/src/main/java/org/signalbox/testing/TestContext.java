package org.signalbox.testing;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;
import org.signalbox.ra.api.adaptor.AdaptorContext;
import org.signalbox.ra.api.node.Alarms;
import org.signalbox.ra.api.node.EventLoop;
import org.signalbox.ra.api.node.HomeNetwork;
import org.signalbox.ra.api.node.Inbound;
import org.signalbox.ra.api.node.Metrics;
import org.signalbox.ra.api.node.Peering;
import org.signalbox.ra.api.node.Stages;
import org.signalbox.ra.api.settings.Reloads;
import org.signalbox.sms.GlobalTitle;
import org.signalbox.sms.NumberPattern;

/** A node without services, for testing one adaptor. Events go to the handler that the test sets. */
public final class TestContext implements AdaptorContext, EventLoop, Metrics, Alarms, Reloads, AutoCloseable {
    public static final HomeNetwork LAB = new HomeNetwork(
            new GlobalTitle("99910000001"),
            "999",
            "0",
            "00",
            6,
            List.of(new NumberPattern("99911xxxxxx")),
            ZoneOffset.UTC);

    private final Path dataDir;
    private final Peering peering;
    private final Map<Class<?>, Handler<?>> reloads = new ConcurrentHashMap<>();
    private final ScheduledExecutorService thread = Executors.newSingleThreadScheduledExecutor();
    private final Map<Class<?>, Object> providers = new ConcurrentHashMap<>();
    private final Map<List<String>, LongAdder> counters = new ConcurrentHashMap<>();
    private final Map<String, String> raised = new ConcurrentHashMap<>();
    private volatile Consumer<Inbound> handler = event -> {};

    private volatile Clock clock = Clock.systemUTC();

    public TestContext(Path dataDir) {
        this(dataDir, new TestCluster().join(0));
    }

    public TestContext(Path dataDir, Peering peering) {
        this.dataDir = dataDir;
        this.peering = peering;
    }

    /** Sets the stand-in for the services. Like them, it must claim what it answers. */
    public void onEvent(Consumer<Inbound> handler) {
        this.handler = handler;
    }

    public <T> T provider(Class<T> type) {
        return type.cast(requireNonNull(providers.get(type), type.getName()));
    }

    /** Returns the sum of the counters with this name that have all of these label names and values. */
    public long count(String name, String... labels) {
        return counters.entrySet().stream()
                .filter(e -> e.getKey().get(0).equals(name) && e.getKey().containsAll(List.of(labels)))
                .mapToLong(e -> e.getValue().sum())
                .sum();
    }

    public Map<String, String> raisedAlarms() {
        return Map.copyOf(raised);
    }

    @Override
    public void fire(Inbound event) {
        execute(() -> {
            handler.accept(event);
            if (!event.isClaimed()) {
                event.refuseUnserved(Inbound.Reason.NO_SERVICE);
            }
        });
    }

    @Override
    public void execute(Runnable task) {
        if (!thread.isShutdown()) {
            Stages.watch(CompletableFuture.runAsync(task, thread));
        }
    }

    @Override
    public Timer schedule(Duration delay, Runnable task) {
        Future<?> future = thread.schedule(() -> execute(task), delay.toNanos(), TimeUnit.NANOSECONDS);
        return () -> future.cancel(false);
    }

    @Override
    public Counter counter(String name, String... labels) {
        return counters.computeIfAbsent(
                Stream.concat(Stream.of(name), Stream.of(labels)).toList(), key -> new LongAdder())::increment;
    }

    @Override
    public void gauge(String name, DoubleSupplier value, String... labels) {}

    @Override
    public void raise(String name, String description) {
        raised.put(name, description);
    }

    @Override
    public void clear(String name) {
        raised.remove(name);
    }

    @Override
    public <T> void provide(Class<T> type, T provider) {
        providers.put(type, provider);
    }

    @Override
    public Path dataDir() {
        return dataDir;
    }

    @Override
    public Peering peering() {
        return peering;
    }

    @Override
    public HomeNetwork network() {
        return LAB;
    }

    @Override
    public Reloads reloads() {
        return this;
    }

    @Override
    public <S extends Record> void onChange(Class<S> type, Handler<S> handler) {
        reloads.put(type, handler);
    }
    /** Gives changed settings to the handler that was registered for their type. */
    @SuppressWarnings("unchecked") // onChange stores each handler under its own type.
    public <S extends Record> void reload(S changed) {
        CompletableFuture.runAsync(
                        ((Handler<S>) requireNonNull(reloads.get(changed.getClass()))).prepare(changed), thread)
                .join();
    }

    @Override
    public Clock clock() {
        return clock;
    }

    /** Replaces the system clock. */
    public TestContext at(Clock other) {
        clock = other;
        return this;
    }

    @Override
    public EventLoop events() {
        return this;
    }

    @Override
    public Metrics metrics() {
        return this;
    }

    @Override
    public Alarms alarms() {
        return this;
    }

    @Override
    public void close() {
        thread.shutdownNow();
    }
}
