package org.signalbox.ra.ss7.m3ua;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ScheduledExecutorService;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.jspecify.annotations.Nullable;
import org.signalbox.codec.m3ua.M3uaError;
import org.signalbox.codec.m3ua.M3uaException;
import org.signalbox.codec.m3ua.M3uaMessage;
import org.signalbox.codec.m3ua.M3uaType;
import org.signalbox.codec.m3ua.M3uaWriter;
import org.signalbox.codec.mtp3.Msu;
import org.signalbox.ra.ss7.monitor.Monitor;
import org.signalbox.ra.ss7.sctp.Association;
import org.signalbox.ra.ss7.sctp.AssociationSettings;

/**
 * M3UA on one association: gives each message to its procedure (RFC 4666 section 4). An ASP sends requests through
 * {@link OwnAsp}, a gateway takes them through {@link PeerAsp}, and an IPSP does either or both. Runs on the signalling
 * thread.
 */
final class Asp implements Association.User {
    private static final int SILENT_BEATS = 3;
    private static final Logger LOG = LogManager.getLogger(Asp.class);

    private final Association association;
    private final M3uaLayer layer;
    private final Monitor monitor;
    private final Role role;
    private final boolean sendsRequests;
    private final boolean takesRequests;
    private final List<AsMember> members = new ArrayList<>();
    private final OwnAsp own;
    private final PeerAsp peer;
    private final RoutingKeys keys;
    private final ApplicationServerSettings.Exchange exchange;
    private long lastKeyId;
    private volatile boolean blocked;
    private int silentBeats;
    private volatile LinkState state = LinkState.DOWN;

    Asp(
            String name,
            AssociationSettings settings,
            ApplicationServerSettings server,
            M3uaLayer layer,
            ScheduledExecutorService thread,
            Monitor monitor) {
        this.layer = layer;
        this.monitor = monitor;
        role = server.role();
        boolean both = server.exchange() == ApplicationServerSettings.Exchange.DOUBLE;
        sendsRequests =
                role == Role.ASP || (role == Role.IPSP && (both || settings.mode() == AssociationSettings.Mode.CLIENT));
        takesRequests = both || !sendsRequests;
        association = new Association(name, settings, thread, monitor, this);
        exchange = server.exchange();
        keys = new RoutingKeys(association, members);
        own = new OwnAsp(association, members, keys);
        peer = new PeerAsp(association, members);
    }

    /** Tells whether this association can stay up to serve these settings. */
    boolean fits(AssociationSettings settings, ApplicationServerSettings server) {
        return association.settings().equals(settings) && role == server.role() && exchange == server.exchange();
    }

    /** Joins these servers, and begins to leave all others. With none it goes down. */
    void serve(List<ApplicationServer> servers) {
        for (AsMember member : members) {
            if (!member.isRetired() && !servers.contains(member.server)) {
                member.retiredUntil = System.nanoTime() + AspStates.T_ACK.toNanos();
                member.server.members().remove(member);
            }
        }
        for (ApplicationServer server : servers) {
            if (server.members().stream().noneMatch(member -> equals(member.asp))) {
                AsMember member = new AsMember(server, this, ++lastKeyId);
                members.add(member);
                server.members().add(member);
                peer.onJoined(member);
            }
        }
    }

    boolean isBlocked() {
        return blocked;
    }

    /** A blocked association stays connected, but is inactive in all its servers. */
    void setBlocked(boolean wanted) {
        if (blocked && !wanted) {
            members.forEach(member -> member.overridden = false);
            association.setProblem(null);
        }
        blocked = wanted;
    }

    Association association() {
        return association;
    }

    LinkState state() {
        return state;
    }

    boolean isUp() {
        return own.isUp();
    }

    boolean isPeerUp() {
        return takesRequests && peer.isUp();
    }

    @Override
    public void onConnected() {
        silentBeats = 0;
        layer.refresh();
    }

    @Override
    public void onDisconnected() {
        own.reset();
        keys.reset();
        peer.onLost();
        layer.refresh();
    }

    void elapse(Duration time) {
        own.elapse(time);
    }

    AssociationStatus status() {
        AssociationSettings settings = association.settings();
        return new AssociationStatus(
                association.name(),
                Monitor.label(settings.transport()),
                settings.describeLocal(),
                settings.describeRemote(),
                state,
                association.sent(),
                association.received(),
                association.queued(),
                problem(),
                blocked);
    }

    @Nullable
    String problem() {
        return blocked && association.isConnected() ? "blocked by the operator" : association.problem();
    }

    /** Counts intervals and not time, so that a pause of this process is not blamed on the peer. */
    void onHeartbeatTick() {
        if (!association.isConnected()) {
            return;
        }
        if (++silentBeats > SILENT_BEATS) {
            association.abort("no answer to heartbeats");
        } else if (silentBeats > 1) {
            association.send(new M3uaWriter(M3uaType.BEAT).bytes());
        }
    }

    /** Takes the next step towards the goal, and updates the state that the operator sees. */
    void advance(M3uaLayer.Goal common) {
        M3uaLayer.Goal goal = goal(common);
        if (association.isConnected() && sendsRequests) {
            own.request(goal);
        }
        for (AsMember member : members) {
            boolean unwanted = goal != M3uaLayer.Goal.ACTIVE || member.isRetired();
            if (!sendsRequests && member.isPeerActive() && unwanted && (blocked || association.queued() == 0)) {
                peer.deactivate(member);
            }
            // A gateway discards the traffic that follows an ASPIA, so from then on it takes another link.
            member.setActive((!sendsRequests || member.own.state() == AspStates.Traffic.ACTIVE)
                    && (!takesRequests || member.isPeerActive()));
        }
        if (goal != M3uaLayer.Goal.DOWN) {
            members.removeIf(this::hasEnded);
        }
        if (goal == M3uaLayer.Goal.DOWN && !own.isUp() && members.stream().noneMatch(AsMember::isActive)) {
            association.disconnect(null);
        }
        LinkState next = currentState(goal);
        if (next != state) {
            LOG.info("Association {} is {}", association.name(), Monitor.label(next));
            state = next;
        }
        if (next == LinkState.STANDBY || members.stream().allMatch(AsMember::isActive)) {
            association.setProblem(null);
        }
    }

    private M3uaLayer.Goal goal(M3uaLayer.Goal common) {
        if (association.isRetired()) {
            return M3uaLayer.Goal.DOWN;
        }
        return blocked && common == M3uaLayer.Goal.ACTIVE ? M3uaLayer.Goal.INACTIVE : common;
    }

    private boolean hasEnded(AsMember member) {
        Long until = member.retiredUntil;
        boolean left = sendsRequests ? OwnAsp.hasLeft(member) : !member.isPeerActive();
        if (until == null || (!left && System.nanoTime() - until < 0)) {
            return false;
        }
        member.setActive(false);
        return true;
    }

    private LinkState currentState(M3uaLayer.Goal goal) {
        if (!association.isConnected()) {
            return LinkState.DOWN;
        }
        if (members.stream().anyMatch(AsMember::isActive)) {
            return LinkState.ACTIVE;
        }
        if (!own.isUp() && !peer.isUp()) {
            return LinkState.CONNECTED;
        }
        boolean spare = members.stream()
                .allMatch(member -> member.overridden || (member.server.isOverride() && member.server.isActive()));
        return spare && goal == M3uaLayer.Goal.ACTIVE ? LinkState.STANDBY : LinkState.INACTIVE;
    }

    @Override
    public void onMessage(byte[] m3ua, boolean onManagementStream) {
        silentBeats = 0;
        try {
            M3uaMessage message = M3uaMessage.checked(m3ua);
            switch (message.type()) {
                case DATA -> onData(message, onManagementStream);
                case REG_REQ, REG_RSP, DEREG_REQ, DEREG_RSP -> onKeyManagement(message);
                case BEAT -> association.send(message.echo(M3uaType.BEAT_ACK));
                case BEAT_ACK -> {}
                case ERR -> onError(message);
                case DUNA, DAVA, DAUD, SCON, DUPU, DRST -> onNetworkManagement(message);
                case ASPUP, ASPDN, ASPAC, ASPIA -> {
                    onRequest(message, m3ua);
                    layer.refresh();
                }
                case ASPUP_ACK, ASPDN_ACK, ASPAC_ACK, ASPIA_ACK, NTFY -> {
                    onAnswer(message);
                    layer.refresh();
                }
            }
        } catch (M3uaException fault) {
            refuse(fault, m3ua);
            if (fault.error() == M3uaError.UNEXPECTED_MESSAGE) {
                layer.refresh();
            }
        }
    }

    @Override
    public void onUnframed(byte[] beginning, String detail) {
        refuse(new M3uaException(M3uaError.PROTOCOL_ERROR, detail), beginning);
    }

    private void refuse(M3uaException fault, byte[] offender) {
        monitor.fault("m3ua", Monitor.label(fault.error()), association.name() + ": " + fault.getMessage());
        // Section 3.8.1: an ERR is never answered with another.
        if (!M3uaMessage.isError(offender)) {
            association.send(M3uaWriter.error(fault, offender));
        }
    }

    private void onData(M3uaMessage message, boolean onManagementStream) throws M3uaException {
        // Traffic has its own streams, so it can overtake an ASPAC ACK or trail an ASPIA ACK.
        expect(sendsRequests ? own.isUp() : peer.isUp(), message);
        if (onManagementStream && role == Role.SGW) {
            throw new M3uaException(M3uaError.INVALID_STREAM, "DATA on stream 0");
        }
        List<AsMember> named = addressed(message);
        Msu msu = message.msu();
        AsMember member = named.get(0);
        for (int i = 1; i < named.size() && member.server.origin != msu.dpc(); i++) {
            member = named.get(i);
        }
        // An ASP that this end has put out of service may not have heard of that yet.
        expect(sendsRequests || member.isPeerActive() || blocked || member.isRetired(), message);
        layer.router().onTransfer(member.server, msu, message.networkIndicator());
    }

    private void onKeyManagement(M3uaMessage message) throws M3uaException {
        if (!keys.isUsed()) {
            throw new M3uaException(M3uaError.UNSUPPORTED_MESSAGE_CLASS, "registration is not configured");
        }
        boolean request = message.type() == M3uaType.REG_REQ || message.type() == M3uaType.DEREG_REQ;
        expect(request ? peer.isUp() : own.isUp(), message);
        switch (message.type()) {
            case REG_REQ -> keys.onRegistrationRequest(message, layer.pointCodes());
            case DEREG_REQ -> keys.onDeregistrationRequest(message);
            case REG_RSP -> keys.onRegistered(message);
            default -> keys.onDeregistered(message);
        }
        layer.refresh();
    }

    private void onNetworkManagement(M3uaMessage message) throws M3uaException {
        expect(own.isUp() || peer.isUp(), message);
        expect(role != Role.SGW || message.type() == M3uaType.DAUD || message.type() == M3uaType.SCON, message);
        for (AsMember member : addressed(message)) {
            layer.networkManagement().receive(member, message);
        }
        layer.refresh();
    }

    private void onError(M3uaMessage message) throws M3uaException {
        String error = M3uaError.describe(message.required(M3uaMessage.ERROR_CODE)[0]);
        monitor.fault("m3ua", "peer-error", association.name() + ": the peer says " + error);
        if (!members.stream().allMatch(AsMember::isActive)) {
            association.setProblem("the peer says " + error);
        }
    }

    /** In a single exchange both IPSPs share one state, so the peer's ASPDN and ASPIA apply to our ASP too. */
    private void onRequest(M3uaMessage message, byte[] m3ua) throws M3uaException {
        expect(role != Role.ASP, message);
        switch (message.type()) {
            case ASPUP -> onUpRequest(message, m3ua);
            case ASPDN -> {
                peer.onDown();
                keys.reset();
                if (!takesRequests) {
                    own.onDown();
                }
            }
            case ASPAC -> {
                expect(peer.isUp(), message);
                if (goal(layer.goal()) != M3uaLayer.Goal.ACTIVE) {
                    throw new M3uaException(M3uaError.MANAGEMENT_BLOCKING, "this end is out of service");
                }
                peer.activate(addressed(message), message.numbers(M3uaMessage.TRAFFIC_MODE));
            }
            default -> {
                expect(own.isUp() || peer.isUp(), message);
                addressed(message).forEach(peer::deactivate);
                if (!takesRequests) {
                    addressed(message).forEach(own::onInactive);
                }
            }
        }
    }

    private void onUpRequest(M3uaMessage message, byte[] m3ua) throws M3uaException {
        long[] identifier = message.numbers(M3uaMessage.ASP_ID);
        if (blocked && !peer.isUp()) {
            throw new M3uaException(M3uaError.MANAGEMENT_BLOCKING, "the association is blocked");
        }
        boolean wasActive = peer.isActive();
        if (wasActive) {
            // Section 4.3.4.1 has both an error and the acknowledgement. Conformance testers expect the error first.
            refuse(new M3uaException(M3uaError.UNEXPECTED_MESSAGE, "ASPUP from an active ASP"), m3ua);
            keys.reset();
        }
        peer.onUp(identifier);
        layer.refresh();
        if (takesRequests && !wasActive) {
            members.forEach(member -> member.sendNotify(member.server.stateNotice(), null));
        }
    }

    private void onAnswer(M3uaMessage message) throws M3uaException {
        expect(sendsRequests || (role == Role.IPSP && message.type() == M3uaType.NTFY), message);
        switch (message.type()) {
            case ASPUP_ACK -> expect(own.onUp(), message);
            case ASPDN_ACK -> own.onDown();
            case ASPAC_ACK -> {
                expect(own.isUp(), message);
                addressed(message).forEach(own::onActive);
            }
            case ASPIA_ACK -> addressed(message).forEach(own::onInactive);
            default -> {
                long status = message.required(M3uaMessage.STATUS)[0];
                // A gateway may speak of a routing context before registration has told us which is ours.
                if (members.stream().anyMatch(member -> member.settings().register() && member.context() == null)) {
                    return;
                }
                // In a double exchange a server is inactive until both directions are active, so that notice is
                // ignored.
                if (!takesRequests || status != ApplicationServer.AS_INACTIVE) {
                    addressed(message).forEach(member -> own.onNotify(member, status));
                }
            }
        }
    }

    /** Returns the members that the message's routing contexts name, or all of them if it has none. */
    private List<AsMember> addressed(M3uaMessage message) throws M3uaException {
        long[] contexts = message.numbers(M3uaMessage.ROUTING_CONTEXT);
        List<AsMember> named = contexts.length == 0 ? members : new ArrayList<>(contexts.length);
        for (long context : contexts) {
            named.add(withContext(context));
        }
        for (long appearance : message.numbers(M3uaMessage.NETWORK_APPEARANCE)) {
            named = named.stream()
                    .filter(member ->
                            requireNonNullElse(member.settings().networkAppearance(), appearance) == appearance)
                    .toList();
            if (named.isEmpty()) {
                throw new M3uaException(M3uaError.INVALID_NETWORK_APPEARANCE, "network appearance " + appearance);
            }
        }
        return named;
    }

    private AsMember withContext(long context) throws M3uaException {
        for (AsMember member : members) {
            Long ours = member.context();
            if (ours == null ? !member.settings().register() : ours == context) {
                return member;
            }
        }
        throw new M3uaException(M3uaError.INVALID_ROUTING_CONTEXT, "routing context " + context, context);
    }

    private void expect(boolean allowed, M3uaMessage message) throws M3uaException {
        if (!allowed) {
            throw new M3uaException(
                    M3uaError.UNEXPECTED_MESSAGE,
                    message.type() + " to an " + role + " that is " + Monitor.label(state));
        }
    }
}
