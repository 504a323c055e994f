package org.signalbox.ra.ss7.link;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.signalbox.ra.ss7.link.LinkStatus.State;

/**
 * M3UA on one association (RFC 4666 section 4.3): connected, up, then active in each application server. An ASP asks
 * for each step, a gateway grants it, and an IPSP does either or both. Runs on the signalling thread.
 */
final class Asp implements Association.User {
    private static final int SILENT_BEATS = 3;
    private static final Logger LOG = LogManager.getLogger(Asp.class);

    private final Association association;
    private final Mtp mtp;
    private final Monitor monitor;
    private final Role role;
    private final boolean asks;
    private final boolean isAsked;
    private final List<Member> members = new ArrayList<>();
    private final OwnAsp own;
    private final PeerAsp peer;
    private int silentBeats;
    private volatile State state = State.DOWN;

    Asp(
            String name,
            AssociationSettings settings,
            ApplicationServerSettings server,
            Mtp mtp,
            Executor thread,
            Monitor monitor) {
        this.mtp = mtp;
        this.monitor = monitor;
        role = server.role();
        boolean both = server.exchange() == ApplicationServerSettings.Exchange.DOUBLE;
        asks = role == Role.ASP || (role == Role.IPSP && (both || settings.mode() == AssociationSettings.Mode.CLIENT));
        isAsked = both || !asks;
        association = new Association(name, settings, thread, monitor, this);
        own = new OwnAsp(association, members);
        peer = new PeerAsp(association, members);
    }

    void join(ApplicationServer server) {
        Member member = new Member(server, this);
        members.add(member);
        server.members().add(member);
    }

    Association association() {
        return association;
    }

    State state() {
        return state;
    }

    boolean isUp() {
        return own.isUp();
    }

    boolean isNotified() {
        return isAsked && peer.isUp();
    }

    @Override
    public void onConnected() {
        silentBeats = 0;
        mtp.refresh();
    }

    @Override
    public void onDisconnected() {
        own.reset();
        peer.reset();
        mtp.refresh();
    }

    void onAckTick() {
        own.onTick();
    }

    /** Counts intervals and not time, so that a pause of this process is not blamed on the peer. */
    void onHeartbeatTick() {
        if (!association.isConnected()) {
            return;
        }
        if (++silentBeats > SILENT_BEATS) {
            association.disconnect("no answer to heartbeats");
        } else if (silentBeats > 1) {
            association.send(new M3uaWriter(M3uaKind.BEAT).bytes());
        }
    }

    /** Takes the next step towards what the point wants, and works out the state. */
    void advance(Mtp.Goal goal) {
        if (association.isConnected() && asks) {
            own.ask(goal);
        }
        for (Member member : members) {
            if (!asks && member.peerActive && goal != Mtp.Goal.ACTIVE && association.queued() == 0) {
                peer.deactivate(member);
            }
            member.setActive((!asks || member.granted) && (!isAsked || member.peerActive));
        }
        if (goal == Mtp.Goal.DOWN && !own.isUp() && members.stream().noneMatch(Member::isActive)) {
            association.disconnect(null);
        }
        State next = currentState(goal);
        if (next != state) {
            LOG.info("Association {} is {}", association.name(), Monitor.label(next));
            state = next;
        }
        if (next == State.STANDBY || members.stream().allMatch(Member::isActive)) {
            association.setProblem(null);
        }
    }

    private State currentState(Mtp.Goal goal) {
        if (!association.isConnected()) {
            return State.DOWN;
        }
        if (members.stream().anyMatch(Member::isActive)) {
            return State.ACTIVE;
        }
        if (!own.isUp() && !peer.isUp()) {
            return State.CONNECTED;
        }
        boolean spare = members.stream()
                .allMatch(member -> member.displaced || (member.server.isOverride() && member.server.isActive()));
        return spare && goal == Mtp.Goal.ACTIVE ? State.STANDBY : State.INACTIVE;
    }

    @Override
    public void onMessage(byte[] m3ua) {
        silentBeats = 0;
        try {
            M3uaMessage message = new M3uaMessage(m3ua);
            switch (message.kind()) {
                case DATA -> onData(message);
                case BEAT -> association.send(message.echo(M3uaKind.BEAT_ACK));
                case BEAT_ACK -> {}
                case ERR -> onError(message);
                case DUNA, DAVA, DAUD, SCON, DUPU, DRST -> onNetworkManagement(message);
                case ASPUP, ASPDN, ASPAC, ASPIA -> {
                    onRequest(message);
                    mtp.refresh();
                }
                case ASPUP_ACK, ASPDN_ACK, ASPAC_ACK, ASPIA_ACK, NTFY -> {
                    onAnswer(message);
                    mtp.refresh();
                }
            }
        } catch (M3uaException fault) {
            refuse(fault, m3ua);
        }
    }

    @Override
    public void refuse(M3uaException fault, byte[] offender) {
        monitor.fault("m3ua", Monitor.label(fault.error()), association.name() + ": " + fault.getMessage());
        // Section 3.8.1: an ERR is never answered with another.
        if (offender.length < 4 || offender[0] != M3uaMessage.VERSION || offender[2] != 0 || offender[3] != 0) {
            association.send(M3uaWriter.error(fault, offender));
        }
    }

    private void onData(M3uaMessage message) throws M3uaException {
        Member member = addressed(message).get(0);
        // Traffic has its own streams, so it can overtake an ASPAC ACK or trail an ASPIA ACK.
        expect(asks ? own.isUp() : member.peerActive, message);
        mtp.onTransfer(message.msu(), message.networkIndicator());
    }

    private void onNetworkManagement(M3uaMessage message) throws M3uaException {
        expect(own.isUp() || peer.isUp(), message);
        expect(role != Role.SGW || message.kind() == M3uaKind.DAUD || message.kind() == M3uaKind.SCON, message);
        for (Member member : addressed(message)) {
            mtp.onNetworkManagement(member, message);
        }
    }

    private void onError(M3uaMessage message) throws M3uaException {
        String error = M3uaError.describe(message.required(M3uaMessage.ERROR_CODE)[0]);
        monitor.fault("m3ua", "peer-error", association.name() + ": the peer says " + error);
        if (!members.stream().allMatch(Member::isActive)) {
            association.setProblem("the peer says " + error);
        }
    }

    /** In a single exchange both IPSPs share one state, so the one that asked is also bound by the other's requests. */
    private void onRequest(M3uaMessage message) throws M3uaException {
        expect(role != Role.ASP, message);
        switch (message.kind()) {
            case ASPUP -> {
                boolean wasActive = peer.onUp();
                mtp.refresh();
                if (isAsked) {
                    members.forEach(member -> member.sendNotify(
                            member.server.isActive() ? ApplicationServer.AS_ACTIVE : ApplicationServer.AS_INACTIVE));
                }
                // Section 4.3.4.1: an active ASP that says it is up gets the acknowledgement and an error.
                expect(!wasActive, message);
            }
            case ASPDN -> {
                peer.onDown();
                if (!isAsked) {
                    own.onDown();
                }
            }
            case ASPAC -> {
                expect(peer.isUp(), message);
                if (mtp.goal() != Mtp.Goal.ACTIVE) {
                    throw new M3uaException(M3uaError.MANAGEMENT_BLOCKING, "this end is out of service");
                }
                peer.activate(addressed(message), message.numbers(M3uaMessage.TRAFFIC_MODE));
            }
            default -> {
                expect(own.isUp() || peer.isUp(), message);
                addressed(message).forEach(peer::deactivate);
                if (!isAsked) {
                    addressed(message).forEach(own::onInactive);
                }
            }
        }
    }

    private void onAnswer(M3uaMessage message) throws M3uaException {
        expect(asks || (role == Role.IPSP && message.kind() == M3uaKind.NTFY), message);
        switch (message.kind()) {
            case ASPUP_ACK -> own.onUp();
            case ASPDN_ACK -> own.onDown();
            case ASPAC_ACK -> {
                expect(own.isUp(), message);
                addressed(message).forEach(own::onActive);
            }
            case ASPIA_ACK -> addressed(message).forEach(own::onInactive);
            default -> {
                long status = message.required(M3uaMessage.STATUS)[0];
                // In a double exchange a server is inactive until both directions are active, which is no news.
                if (!isAsked || status != ApplicationServer.AS_INACTIVE) {
                    addressed(message).forEach(member -> own.onNotify(member, status));
                }
            }
        }
    }

    /** Returns the members that the message's routing contexts name, or all of them if it has none. */
    private List<Member> addressed(M3uaMessage message) throws M3uaException {
        long[] contexts = message.numbers(M3uaMessage.ROUTING_CONTEXT);
        List<Member> named = contexts.length == 0 ? members : new ArrayList<>(contexts.length);
        for (long context : contexts) {
            named.add(withContext(context));
        }
        for (long appearance : message.numbers(M3uaMessage.NETWORK_APPEARANCE)) {
            Long ours = named.get(0).settings().networkAppearance();
            if (ours != null && ours != appearance) {
                throw new M3uaException(M3uaError.INVALID_NETWORK_APPEARANCE, "network appearance " + appearance);
            }
        }
        return named;
    }

    private Member withContext(long context) throws M3uaException {
        for (Member member : members) {
            Long ours = member.settings().routingContext();
            if (ours == null || ours == context) {
                return member;
            }
        }
        throw new M3uaException(M3uaError.INVALID_ROUTING_CONTEXT, "routing context " + context, context);
    }

    private void expect(boolean allowed, M3uaMessage message) throws M3uaException {
        if (!allowed) {
            throw new M3uaException(
                    M3uaError.UNEXPECTED_MESSAGE,
                    message.kind() + " to an " + role + " that is " + Monitor.label(state));
        }
    }
}
