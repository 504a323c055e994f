package org.signalbox.sbb.centre.path;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.signalbox.ra.api.node.Environment;
import org.signalbox.ra.api.node.Stages;
import org.signalbox.ra.api.state.Cluster;
import org.signalbox.ra.api.state.Queued;
import org.signalbox.ra.api.state.Queues;
import org.signalbox.ra.api.state.Store;
import org.signalbox.sbb.centre.CentreSettings;

/**
 * Gives each due queue of this node one worker. Commits nudge it for speed, but only its sweep of the database is relied
 * on, which is why a restart or a takeover needs no recovery of its own.
 */
final class Dispatcher {
    private static final String TOPIC = "centre.due";
    private static final Duration SWEEP_PERIOD = Duration.ofMillis(250);
    private static final int SWEEP_PAGE = 1000;
    private final Map<String, Worker> workers = new HashMap<>();
    private final Environment environment;
    private final Store store;
    private final Cluster cluster;
    private final Legs legs;
    private final Ledgers ledgers;
    private final Supplier<CentreSettings> settings;
    private volatile long stored;
    private boolean draining;

    Dispatcher(
            Environment environment,
            Store store,
            Cluster cluster,
            Legs legs,
            Drafts drafts,
            Supplier<CentreSettings> settings) {
        this.environment = environment;
        this.store = store;
        this.cluster = cluster;
        this.legs = legs;
        this.settings = settings;
        ledgers = new Ledgers(store, drafts, settings, environment.metrics(), this::onDue);
    }

    void start() {
        environment.metrics().gauge("messages_stored", () -> (double) stored);
        environment.metrics().gauge("deliveries_under_way", workers::size);
        environment
                .peering()
                .listen(
                        TOPIC,
                        (from, bytes) -> environment
                                .events()
                                .execute(() -> work(new String(bytes, StandardCharsets.UTF_8), Optional.empty())));
        later(SWEEP_PERIOD, () -> sweep(null));
    }

    void drain() {
        draining = true;
    }

    boolean isBusy() {
        return !workers.isEmpty();
    }

    Ledgers ledgers() {
        return ledgers;
    }

    Legs legs() {
        return legs;
    }

    CentreSettings settings() {
        return settings.get();
    }

    boolean mayWork(String queue) {
        return !draining && cluster.owns(queue);
    }

    void later(Duration delay, Runnable task) {
        environment.events().schedule(delay, task);
    }

    void ended(String queue) {
        workers.remove(queue);
    }

    private void onDue(String queue, Optional<Queued> only) {
        int owner = cluster.ownerOf(queue);
        if (owner == environment.peering().self()) {
            work(queue, only);
        } else if (owner >= 0) {
            environment.peering().send(owner, TOPIC, queue.getBytes(StandardCharsets.UTF_8));
        }
    }

    private void work(String queue, Optional<Queued> only) {
        Worker running = workers.get(queue);
        if (running != null) {
            running.nudge();
            return;
        }
        hire(queue)
                .ifPresent(
                        worker -> only.filter(entry -> entry.message().expires().isAfter(entry.due()))
                                .ifPresentOrElse(entry -> worker.send(List.of(entry)), () -> worker.turn(List.of())));
    }

    private boolean hasRoom() {
        return workers.size() < settings().limits().deliveries();
    }

    private Optional<Worker> hire(String queue) {
        if (draining || !hasRoom()) {
            return Optional.empty();
        }
        Optional<Worker> worker = cluster.hold(queue).map(hold -> new Worker(queue, this, legs.new Burst(), hold));
        worker.ifPresent(hired -> workers.put(queue, hired));
        return worker;
    }

    /** Reads on after a full page, so that one queue with much that is due hides no other. */
    private void sweep(Queues.@Nullable Due after) {
        if (draining) {
            return;
        }
        // The messages under way are due too, so the page must reach past them.
        int limit = workers.size() + (after == null ? SWEEP_PAGE : 10 * SWEEP_PAGE);
        Instant now = environment.clock().instant();
        Stages.then(
                store.read(tx -> Map.entry(tx.queues().size(), tx.queues().due(now, after, limit))),
                found -> {
                    stored = found.getKey();
                    List<Queues.Due> due = found.getValue();
                    boolean backlog = assign(due) >= SWEEP_PAGE / 2;
                    boolean readOn = due.size() == limit && hasRoom();
                    later(
                            backlog || readOn ? Duration.ofMillis(20) : SWEEP_PERIOD,
                            () -> sweep(readOn ? due.get(limit - 1) : null));
                },
                unavailable -> later(SWEEP_PERIOD.multipliedBy(4), () -> sweep(null)));
    }
    /** Returns how many of the messages went to new workers. */
    private int assign(List<Queues.Due> due) {
        Set<Worker> hired = new LinkedHashSet<>();
        int taken = 0;
        for (Queues.Due message : due) {
            if (!workers.containsKey(message.queue())) {
                hire(message.queue()).ifPresent(hired::add);
            }
            Worker worker = workers.get(message.queue());
            if (worker != null) {
                worker.sweep(message.id());
                taken += hired.contains(worker) ? 1 : 0;
            }
        }
        hired.forEach(worker -> worker.turn(List.of()));
        return taken;
    }
}
