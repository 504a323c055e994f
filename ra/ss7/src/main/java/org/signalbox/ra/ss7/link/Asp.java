package org.signalbox.ra.ss7.link;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.jspecify.annotations.Nullable;
import org.signalbox.ra.ss7.link.LinkStatus.State;

/**
 * The ASP state machine of one association (RFC 4666 section 4.3): connected, up, then active in each application
 * server. An ASP asks for each step, a gateway grants it, and an IPSP does either or both. A request that is not
 * acknowledged is repeated after T(ack). Runs on the signalling thread.
 */
final class Asp implements Association.User {
    static final Duration ACK_TIMER = Duration.ofSeconds(2);
    private static final int SILENT_BEATS = 3;
    private static final Logger LOG = LogManager.getLogger(Asp.class);

    private final Association association;
    private final Mtp mtp;
    private final Monitor monitor;
    private final Role role;
    private final boolean asks;
    private final boolean isAsked;
    private final List<Member> members = new ArrayList<>();
    /** The requests that have gone out, and whether T(ack) has ticked once since. */
    private final Map<Request, Boolean> pending = new HashMap<>();

    private boolean up;
    private boolean peerUp;
    private int silentBeats;
    private volatile State state = State.DOWN;

    private record Request(M3uaKind kind, @Nullable Member member) {}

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
        return up;
    }

    boolean isNotified() {
        return isAsked && peerUp;
    }

    @Override
    public void onConnected() {
        silentBeats = 0;
        mtp.refresh();
    }

    @Override
    public void onDisconnected() {
        up = false;
        peerUp = false;
        pending.clear();
        for (Member member : members) {
            member.granted = false;
            member.peerActive = false;
            member.displaced = false;
        }
        mtp.refresh();
    }

    /** Called at half of T(ack). */
    void onAckTick() {
        pending.entrySet().removeIf(request -> {
            if (request.getValue() && association.problem() == null) {
                association.setProblem("no answer to " + request.getKey().kind());
            }
            return request.getValue();
        });
        pending.replaceAll((request, ticked) -> true);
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
            ask(goal);
        }
        for (Member member : members) {
            if (!asks && member.peerActive && goal != Mtp.Goal.ACTIVE && association.queued() == 0) {
                member.peerActive = false;
                association.send(member.message(M3uaKind.ASPIA_ACK));
            }
            member.setActive((!asks || member.granted) && (!isAsked || member.peerActive));
        }
        if (goal == Mtp.Goal.DOWN && !up && members.stream().noneMatch(Member::isActive)) {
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
        if (!up && !peerUp) {
            return State.CONNECTED;
        }
        boolean spare = members.stream()
                .allMatch(member -> member.displaced || (member.server.isOverride() && member.server.isActive()));
        return spare && goal == Mtp.Goal.ACTIVE ? State.STANDBY : State.INACTIVE;
    }

    private void ask(Mtp.Goal goal) {
        if (!up) {
            if (goal != Mtp.Goal.DOWN) {
                request(
                        M3uaKind.ASPUP,
                        null,
                        new M3uaWriter(M3uaKind.ASPUP)
                                .number(
                                        M3uaMessage.ASP_ID,
                                        association.settings().aspId())
                                .bytes());
            }
            return;
        }
        for (Member member : members) {
            boolean wanted = goal == Mtp.Goal.ACTIVE && !member.displaced && member.server.hasPlaceFor(member);
            if (wanted && !member.granted) {
                request(M3uaKind.ASPAC, member, member.message(M3uaKind.ASPAC));
            } else if (!wanted && member.granted && (goal != Mtp.Goal.DOWN || association.queued() == 0)) {
                request(M3uaKind.ASPIA, member, member.message(M3uaKind.ASPIA));
            }
        }
        if (goal == Mtp.Goal.DOWN && members.stream().noneMatch(member -> member.granted)) {
            request(M3uaKind.ASPDN, null, new M3uaWriter(M3uaKind.ASPDN).bytes());
        }
    }

    private void request(M3uaKind kind, @Nullable Member member, byte[] message) {
        if (pending.putIfAbsent(new Request(kind, member), false) == null) {
            association.send(message);
        }
    }

    private boolean answered(M3uaKind kind, @Nullable Member member) {
        return pending.remove(new Request(kind, member)) != null;
    }

    /** The peer has put us out of service unasked, so the next request waits for T(ack). */
    private void holdBack(M3uaKind kind, @Nullable Member member, String problem) {
        pending.put(new Request(kind, member), false);
        association.setProblem(problem);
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
        expect(asks ? up : member.peerActive, message);
        mtp.onTransfer(message.msu(), message.networkIndicator());
    }

    private void onNetworkManagement(M3uaMessage message) throws M3uaException {
        expect(up || peerUp, message);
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

    private void onRequest(M3uaMessage message) throws M3uaException {
        expect(role != Role.ASP, message);
        switch (message.kind()) {
            case ASPUP -> {
                boolean wasActive = members.stream().anyMatch(member -> member.peerActive);
                peerUp = true;
                association.send(new M3uaWriter(M3uaKind.ASPUP_ACK).bytes());
                members.forEach(member -> member.peerActive = false);
                mtp.refresh();
                if (isAsked) {
                    members.forEach(member -> member.sendNotify(
                            member.server.isActive() ? ApplicationServer.AS_ACTIVE : ApplicationServer.AS_INACTIVE));
                }
                // Section 4.3.4.1: an active ASP that says it is up gets the acknowledgement and an error.
                expect(!wasActive, message);
            }
            case ASPDN -> {
                peerUp = false;
                members.forEach(member -> member.peerActive = false);
                association.send(new M3uaWriter(M3uaKind.ASPDN_ACK).bytes());
                if (!isAsked) {
                    onDown();
                }
            }
            case ASPAC -> onActivation(message);
            default -> {
                expect(up || peerUp, message);
                for (Member member : addressed(message)) {
                    member.peerActive = false;
                    association.send(member.message(M3uaKind.ASPIA_ACK));
                    if (!isAsked) {
                        onInactive(member);
                    }
                }
            }
        }
    }

    private void onActivation(M3uaMessage message) throws M3uaException {
        expect(peerUp, message);
        List<Member> addressed = addressed(message);
        if (mtp.goal() != Mtp.Goal.ACTIVE) {
            throw new M3uaException(M3uaError.MANAGEMENT_BLOCKING, "this end is out of service");
        }
        for (long mode : message.numbers(M3uaMessage.TRAFFIC_MODE)) {
            if (addressed.stream()
                    .anyMatch(member -> member.settings().trafficMode().code() != mode)) {
                throw new M3uaException(M3uaError.UNSUPPORTED_TRAFFIC_MODE, "traffic mode " + mode);
            }
        }
        for (Member member : addressed) {
            association.send(member.message(M3uaKind.ASPAC_ACK));
            for (Member other : member.server.members()) {
                if (member.server.isOverride() && other.peerActive && !other.equals(member)) {
                    other.peerActive = false;
                    other.sendNotify(ApplicationServer.ALTERNATE_ASP_ACTIVE);
                }
            }
            member.peerActive = true;
        }
    }

    private void onAnswer(M3uaMessage message) throws M3uaException {
        expect(asks || (role == Role.IPSP && message.kind() == M3uaKind.NTFY), message);
        switch (message.kind()) {
            case ASPUP_ACK -> {
                answered(M3uaKind.ASPUP, null);
                up = true;
            }
            case ASPDN_ACK -> onDown();
            case ASPAC_ACK -> {
                expect(up, message);
                for (Member member : addressed(message)) {
                    answered(M3uaKind.ASPAC, member);
                    member.granted = true;
                }
            }
            case ASPIA_ACK -> addressed(message).forEach(this::onInactive);
            default -> {
                long status = message.required(M3uaMessage.STATUS)[0];
                addressed(message).forEach(member -> onNotify(member, status));
            }
        }
    }

    private void onDown() {
        up = false;
        members.forEach(member -> member.granted = false);
        if (!answered(M3uaKind.ASPDN, null)) {
            holdBack(M3uaKind.ASPUP, null, "the peer took the ASP down");
        }
    }

    private void onInactive(Member member) {
        if (!answered(M3uaKind.ASPIA, member) && member.granted) {
            holdBack(M3uaKind.ASPAC, member, "the peer made the ASP inactive");
        }
        member.granted = false;
    }

    private void onNotify(Member member, long status) {
        if (status == ApplicationServer.ALTERNATE_ASP_ACTIVE && member.server.isOverride()) {
            member.granted = false;
            member.displaced = true;
        } else if ((status == ApplicationServer.AS_INACTIVE || status == ApplicationServer.AS_PENDING) && !isAsked) {
            // The peer counts no ASP as active, whatever this end believed.
            member.granted = false;
            member.displaced = false;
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
