package org.signalbox.ra.ss7.link;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.jspecify.annotations.Nullable;

/** The MTP3 service that M3UA gives its user parts: which destinations can be reached, and transfer to them. */
final class Mtp {
    private static final int LARGEST_PAYLOAD = 4096;
    private static final long CAUSE_INACCESSIBLE = 2 << 16;
    private static final Logger LOG = LogManager.getLogger(Mtp.class);

    private final M3uaSettings settings;
    private final int pointCode;
    private final Monitor monitor;
    private final Map<String, Asp> asps = new LinkedHashMap<>();
    private final List<ApplicationServer> servers = new ArrayList<>();
    private final Map<Integer, Destination> destinations = new LinkedHashMap<>();
    private final Map<Integer, Consumer<Msu>> userParts = new ConcurrentHashMap<>();
    private final List<LinkListener> listeners = new CopyOnWriteArrayList<>();
    private final Set<Asp> carrying = new HashSet<>();
    private Consumer<Msu> onStranded = msu -> {};
    private Runnable onChange = () -> {};
    private volatile Goal goal = Goal.ACTIVE;
    private volatile Predicate<Msu> filter = msu -> true;
    private boolean refreshing;
    private boolean stale;

    /** Where the point wants its ASPs to be. */
    enum Goal {
        ACTIVE,
        INACTIVE,
        DOWN
    }

    Mtp(SctpSettings sctp, M3uaSettings settings, Executor thread, Monitor monitor) {
        this.settings = settings;
        this.monitor = monitor;
        pointCode = settings.pointCode().value(settings.variant());
        settings.applicationServers().forEach((name, each) -> {
            ApplicationServer server = new ApplicationServer(name, each, settings.variant());
            servers.add(server);
            for (String association : each.associations()) {
                asps.computeIfAbsent(
                                association,
                                unused -> new Asp(
                                        association,
                                        requireNonNull(sctp.associations().get(association)),
                                        each,
                                        this,
                                        thread,
                                        monitor))
                        .join(server);
            }
            each.destinations()
                    .forEach(code -> destinations.putIfAbsent(code.value(settings.variant()), new Destination(code)));
            server.paths()
                    .forEach(path ->
                            requireNonNull(destinations.get(path.pointCode)).add(path));
        });
    }

    int pointCode() {
        return pointCode;
    }

    Collection<Asp> asps() {
        return asps.values();
    }

    List<ApplicationServer> servers() {
        return servers;
    }

    Collection<Destination> destinations() {
        return destinations.values();
    }

    Goal goal() {
        return goal;
    }

    void setGoal(Goal wanted) {
        if (goal != Goal.DOWN) {
            goal = wanted;
        }
    }

    void addListener(LinkListener listener) {
        listeners.add(listener);
    }

    void onUserPart(int serviceIndicator, Consumer<Msu> userPart) {
        userParts.put(serviceIndicator, userPart);
    }

    /** Names who gets back a queued message whose last link has gone. */
    void onStranded(Consumer<Msu> handler) {
        onStranded = handler;
    }

    void onChange(Runnable handler) {
        onChange = handler;
    }

    DestinationState state(int code, int serviceIndicator) {
        if (code == pointCode) {
            return DestinationState.AVAILABLE;
        }
        Destination destination = destinations.get(code);
        return destination == null ? DestinationState.UNAVAILABLE : destination.state(serviceIndicator);
    }

    boolean isReachable(int code) {
        return state(code, Msu.SCCP) != DestinationState.UNAVAILABLE;
    }

    /** Queues the message on the link that its SLS picks. Safe on any thread. */
    boolean send(Msu msu) {
        if (msu.payload().length > LARGEST_PAYLOAD) {
            throw new IllegalArgumentException("An MSU carries at most " + LARGEST_PAYLOAD + " octets");
        }
        Destination destination = destinations.get(msu.dpc());
        Member link = destination == null ? null : destination.linkFor(msu.sls());
        if (link == null) {
            monitor.fault("mtp", "unreachable", "no link to point code " + msu.dpc());
            return false;
        }
        if (!link.asp.association().offer(new Queued(link, msu))) {
            monitor.fault("mtp", "queue-full", link.asp.association().name() + " is not taking traffic fast enough");
            return false;
        }
        return true;
    }

    private final class Queued implements Association.Outgoing {
        private final Member link;
        private final Msu msu;

        Queued(Member link, Msu msu) {
            this.link = link;
            this.msu = msu;
        }

        @Override
        public byte @Nullable [] take() {
            if (link.isActive()) {
                return M3uaWriter.data(link.settings(), msu, settings.networkIndicator(), settings.variant());
            }
            if (!send(msu)) {
                onStranded.accept(msu);
            }
            return null;
        }

        @Override
        public int sls() {
            return msu.sls() & settings.variant().slsMask();
        }
    }

    void filter(Predicate<Msu> admits) {
        filter = admits;
    }

    void onTransfer(Msu msu, int networkIndicator) {
        if (!filter.test(msu)) {
            return;
        }
        Consumer<Msu> userPart = userParts.get(msu.serviceIndicator());
        if (networkIndicator != settings.networkIndicator()) {
            monitor.fault(
                    "mtp", "wrong-network", "network indicator " + networkIndicator + " from point code " + msu.opc());
        } else if (msu.payload().length > LARGEST_PAYLOAD) {
            monitor.fault("mtp", "oversized", msu.payload().length + " octets from point code " + msu.opc());
        } else if (msu.dpc() != pointCode && settings.relay()) {
            send(msu);
        } else if (msu.dpc() != pointCode) {
            monitor.fault("mtp", "wrong-point-code", "a message for point code " + msu.dpc() + " from " + msu.opc());
        } else if (userPart == null) {
            monitor.fault(
                    "mtp",
                    "no-user-part",
                    "service indicator " + msu.serviceIndicator() + " from point code " + msu.opc());
        } else {
            monitor.guard(() -> userPart.accept(msu));
        }
    }

    /** Brings everything that follows from the ASPs' states up to date. A change made meanwhile starts it again. */
    void refresh() {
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
        asps.values().forEach(asp -> asp.advance(goal));
        asps.values().forEach(asp -> asp.advance(goal));
        servers.forEach(ApplicationServer::refresh);
        List<Integer> changed = destinations.entrySet().stream()
                .filter(entry -> entry.getValue().refresh())
                .map(Map.Entry::getKey)
                .toList();
        boolean anyLeft = servers.stream().anyMatch(ApplicationServer::isActive);
        for (Asp asp : asps.values()) {
            if (asp.state() == LinkStatus.State.ACTIVE) {
                carrying.add(asp);
            } else if (carrying.remove(asp)) {
                asp.association().drainSoon();
                tell(listener -> listener.onLinkLost(asp.association().name(), anyLeft));
            }
        }
        for (int code : changed) {
            boolean reachable = isReachable(code);
            LOG.info("Point code {} is {}", code, reachable ? "available" : "unavailable");
            if (settings.relay()) {
                announce(reachable ? DestinationState.AVAILABLE : DestinationState.UNAVAILABLE, code);
            }
            if (reachable) {
                tell(listener -> listener.onReachable(code));
            }
        }
        onChange.run();
    }

    private void tell(Consumer<LinkListener> news) {
        listeners.forEach(listener -> monitor.guard(() -> news.accept(listener)));
    }

    /** Takes DUNA, DAVA, DRST, SCON, DUPU and DAUD (RFC 4666 section 4.5). */
    void onNetworkManagement(Member from, M3uaMessage message) throws M3uaException {
        for (long affected : message.required(M3uaMessage.AFFECTED_POINT_CODE)) {
            int code = (int) affected & 0xFF_FFFF;
            int wildBits = (int) Math.min(24, affected >> 24);
            if (message.kind() == M3uaKind.DAUD) {
                send(from, isReachable(code) ? M3uaKind.DAVA : M3uaKind.DUNA, code);
                continue;
            }
            for (ApplicationServer.Path path : from.server.paths()) {
                if (path.pointCode >> wildBits == code >> wildBits) {
                    apply(message, path, requireNonNull(destinations.get(path.pointCode)));
                }
            }
        }
        refresh();
    }

    private void apply(M3uaMessage message, ApplicationServer.Path path, Destination destination) throws M3uaException {
        switch (message.kind()) {
            case DUNA -> path.prohibited = true;
            case SCON -> {
                long[] level = message.numbers(M3uaMessage.CONGESTION);
                // A network without levels sends none, or 0. Only ANSI, which has levels, means relief by 0.
                destination.setCongested(
                        level.length == 0 || (level[0] & 0xFF) != 0 || settings.variant() == Variant.ITU);
                monitor.fault("mtp", "congested", "point code " + destination.written());
            }
            case DUPU -> {
                int userPart = (int) message.required(M3uaMessage.USER_CAUSE)[0] & 0xFFFF;
                destination.userPartAway(userPart);
                monitor.fault(
                        "mtp",
                        "user-part-unavailable",
                        "service indicator " + userPart + " at point code " + destination.written());
            }
            default -> {
                path.prohibited = false;
                destination.userPartsBack();
            }
        }
    }

    /** Asks again after each destination that a peer has called unavailable, in case its DAVA was missed. */
    void audit() {
        for (ApplicationServer server : servers) {
            server.members().stream()
                    .filter(Member::isActive)
                    .findFirst()
                    .ifPresent(member -> server.paths().stream()
                            .filter(path -> path.prohibited)
                            .forEach(path -> send(member, M3uaKind.DAUD, path.pointCode)));
        }
    }

    /** Tells the active ASPs that this gateway serves, other than the point code's own. */
    void announce(DestinationState state, int code) {
        M3uaKind kind = switch (state) {
            case AVAILABLE -> M3uaKind.DAVA;
            case CONGESTED -> M3uaKind.SCON;
            case USER_PART_UNAVAILABLE -> M3uaKind.DUPU;
            case UNAVAILABLE -> M3uaKind.DUNA;
        };
        servers.stream()
                .filter(server -> server.settings().role() == Role.SGW
                        && server.paths().stream().noneMatch(path -> path.pointCode == code))
                .flatMap(server -> server.members().stream())
                .filter(Member::isActive)
                .forEach(member -> send(member, kind, code));
    }

    private static void send(Member to, M3uaKind kind, int code) {
        to.asp
                .association()
                .send(M3uaWriter.within(to.settings(), kind, 0)
                        .number(M3uaMessage.AFFECTED_POINT_CODE, (long) code)
                        .number(
                                M3uaMessage.USER_CAUSE,
                                kind == M3uaKind.DUPU ? Long.valueOf(CAUSE_INACCESSIBLE | Msu.SCCP) : null)
                        .bytes());
    }
}
