package org.signalbox.ra.ss7.m3ua;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.jspecify.annotations.Nullable;
import org.signalbox.codec.m3ua.M3uaType;
import org.signalbox.codec.mtp3.Msu;
import org.signalbox.ra.ss7.monitor.Monitor;
import org.signalbox.ra.ss7.sctp.Association;
import org.signalbox.ra.ss7.sctp.AssociationSettings;
import org.signalbox.ra.ss7.sctp.SctpSettings;

/** Manages the ASPs of a signalling point, and what follows from their states. Its {@link MsuRouter} carries the traffic. */
public final class M3uaLayer {
    private static final Duration TICK = Duration.ofMillis(100);
    private static final Duration ACK_TICK = AspStates.T_ACK.dividedBy(2);
    private static final Logger LOG = LogManager.getLogger(M3uaLayer.class);

    private final PointSettings settings;
    private final ScheduledExecutorService thread;
    private final Monitor monitor;
    private final Linksets linksets = new Linksets();
    private final NetworkManagement management;
    private final MsuRouter router;
    /** The associations that a reload has removed, each with the time by which it must have gone down. */
    private final Map<Asp, Long> retiring = new HashMap<>();

    private final Map<Asp, Future<?>> heartbeats = new HashMap<>();
    private final List<LinkListener> listeners = new CopyOnWriteArrayList<>();
    private final Set<Asp> carrying = new HashSet<>();
    private final LinkAlarms alarms;
    private final CountDownLatch down = new CountDownLatch(1);
    private volatile Goal goal = Goal.ACTIVE;

    private volatile PointCodes pointCodes;
    private @Nullable Timers timers;
    private boolean refreshing;
    private boolean stale;

    /** Where the point wants its ASPs to be. */
    public enum Goal {
        ACTIVE,
        INACTIVE,
        DOWN
    }

    /** Repeats a task on the signalling thread. */
    public interface Timers {
        Future<?> every(Duration period, Runnable task);
    }

    public M3uaLayer(SctpSettings sctp, PointSettings settings, ScheduledExecutorService thread, Monitor monitor) {
        this.settings = settings;
        this.thread = thread;
        this.monitor = monitor;
        alarms = new LinkAlarms(this, monitor);
        router = new MsuRouter(settings, linksets, this::pointCodes, monitor);
        management = new NetworkManagement(this, linksets, settings.variant(), monitor);
        pointCodes = pointCodesOf(settings);
        linksets.configure(sctp, settings, this::newAsp);
    }

    private static PointCodes pointCodesOf(PointSettings point) {
        return new PointCodes(
                point.variant(), point.pointCode(), point.applicationServers().values());
    }

    private Asp newAsp(String name, AssociationSettings association, ApplicationServerSettings server) {
        return new Asp(name, association, server, this, thread, monitor);
    }

    /** Starts the timers. Call it on the signalling thread. */
    @SuppressWarnings("FutureReturnValueIgnored") // These timers end with the thread.
    public void start(Timers scheduler) {
        timers = scheduler;
        scheduler.every(ACK_TICK, () -> {
            asps().forEach(asp -> asp.elapse(ACK_TICK));
            refresh();
        });
        scheduler.every(TICK, this::tick);
        scheduler.every(LinkAlarms.GRACE, alarms::endGrace);
        watchNewAsps(scheduler);
    }

    private void watchNewAsps(Timers scheduler) {
        for (Asp asp : asps()) {
            Association association = asp.association();
            if (!association.settings().heartbeat().isZero() && !heartbeats.containsKey(asp)) {
                heartbeats.put(asp, scheduler.every(association.settings().heartbeat(), asp::onHeartbeatTick));
            }
            monitor.gauge(
                    "m3ua_active", () -> asp.state() == LinkState.ACTIVE ? 1 : 0, "association", association.name());
        }
    }

    /** Takes other associations and application servers for the same point. Call it on the signalling thread. */
    public void reconfigure(SctpSettings sctp, PointSettings changed) {
        List<Asp> removed = new ArrayList<>(asps());
        pointCodes = pointCodesOf(changed);
        linksets.configure(sctp, changed, this::newAsp);
        removed.removeAll(asps());
        for (Asp asp : removed) {
            asp.association().retire();
            asp.serve(List.of());
            carrying.remove(asp);
            retiring.put(asp, System.nanoTime() + AspStates.T_ACK.toNanos());
            Optional.ofNullable(heartbeats.remove(asp)).ifPresent(timer -> timer.cancel(false));
        }
        if (timers != null) {
            watchNewAsps(timers);
        }
        refresh();
    }

    private void tick() {
        management.audit();
        for (Map.Entry<Asp, Long> leaving : List.copyOf(retiring.entrySet())) {
            if (System.nanoTime() - leaving.getValue() >= 0) {
                leaving.getKey().association().abort("the peer did not acknowledge its removal");
            }
        }
        retiring.keySet().removeIf(asp -> !asp.association().isConnected());
        if (!retiring.isEmpty() || linksets.servers().stream().anyMatch(ApplicationServer::hasRecoveryEnded)) {
            refresh();
        }
        linksets.servers().forEach(router::releaseHeld);
    }

    /** Takes an association out of service in good order, or puts it back. Call it on the signalling thread. */
    public void setBlocked(String association, boolean blocked) {
        Asp asp = linksets.asp(association);
        if (asp != null) {
            asp.setBlocked(blocked);
            refresh();
        }
    }

    /** Waits until the goal {@code DOWN} has been reached, and tells whether it was in time. */
    public boolean awaitDown(Duration patience) throws InterruptedException {
        return down.await(patience.toMillis(), TimeUnit.MILLISECONDS);
    }

    /** Returns the node's first point code. */
    public int pointCode() {
        return pointCodes.first();
    }

    public PointCodes pointCodes() {
        return pointCodes;
    }

    public MsuRouter router() {
        return router;
    }

    NetworkManagement networkManagement() {
        return management;
    }

    Collection<Asp> asps() {
        return linksets.asps();
    }

    public List<Association> associations() {
        return asps().stream().map(Asp::association).toList();
    }

    public List<AssociationStatus> associationStatus() {
        return asps().stream().map(Asp::status).toList();
    }

    public List<ServerStatus> serverStatus() {
        return linksets.servers().stream().map(ApplicationServer::status).toList();
    }

    public List<DestinationStatus> destinationStatus() {
        return destinations().stream()
                .map(each -> new DestinationStatus(
                        pointCodes.name(each.pointCode),
                        each.state(Msu.SCCP),
                        pointCodes.own().size() > 1 ? pointCodes.name(each.origin) : null))
                .toList();
    }

    /** Tells whether any destination is reachable. */
    public boolean isReady() {
        return destinations().stream()
                .anyMatch(destination -> !destination.links().isEmpty());
    }

    /** Tells whether messages wait to be written. */
    public boolean isBusy() {
        return asps().stream().anyMatch(asp -> asp.association().queued() > 0);
    }

    Collection<Destination> destinations() {
        return linksets.destinations();
    }

    public Goal goal() {
        return goal;
    }

    public void setGoal(Goal wanted) {
        if (goal != Goal.DOWN) {
            goal = wanted;
        }
    }

    public void addListener(LinkListener listener) {
        listeners.add(listener);
    }

    /** Updates all that follows from the ASPs' states. If that changes a state, it runs once more. */
    public void refresh() {
        stale = true;
        if (refreshing) {
            return;
        }
        refreshing = true;
        try {
            while (stale) {
                stale = false;
                refreshOnce();
            }
        } finally {
            refreshing = false;
        }
    }

    private void refreshOnce() {
        // Twice, because whether one ASP stands by depends on the others.
        asps().forEach(asp -> asp.advance(goal));
        asps().forEach(asp -> asp.advance(goal));
        retiring.keySet().forEach(asp -> asp.advance(goal));
        linksets.servers().forEach(server -> server.refresh(goal == Goal.ACTIVE));
        List<Destination> changed =
                destinations().stream().filter(Destination::refresh).toList();
        linksets.servers().forEach(router::releaseHeld);
        boolean anyLeft = linksets.servers().stream().anyMatch(ApplicationServer::isActive);
        for (Asp asp : asps()) {
            if (asp.state() == LinkState.ACTIVE) {
                carrying.add(asp);
            } else if (carrying.remove(asp)) {
                asp.association().drainSoon();
                // A link that is blocked while another carries on has lost nothing.
                if (!(anyLeft && asp.isBlocked() && asp.association().isConnected())) {
                    notifyListeners(
                            listener -> listener.onLinkLost(asp.association().name(), anyLeft));
                }
            }
        }
        for (Destination destination : changed) {
            boolean reachable = destination.isReachable();
            LOG.info(
                    "Point code {} is {}",
                    pointCodes.name(destination.pointCode),
                    reachable ? "available" : "unavailable");
            if (settings.relay()) {
                management.announce(reachable ? M3uaType.DAVA : M3uaType.DUNA, destination.pointCode);
            }
            if (reachable) {
                notifyListeners(listener -> listener.onReachable(destination.pointCode));
            }
        }
        alarms.update();
        if (goal == Goal.DOWN && associations().stream().noneMatch(Association::isConnected)) {
            down.countDown();
        }
    }

    private void notifyListeners(Consumer<LinkListener> event) {
        listeners.forEach(listener -> monitor.guard(() -> event.accept(listener)));
    }
}
