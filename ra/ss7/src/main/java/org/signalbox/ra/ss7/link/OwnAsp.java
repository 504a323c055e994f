package org.signalbox.ra.ss7.link;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The asking half of an association: ASPUP, ASPAC, ASPIA and ASPDN, each repeated after T(ack) until answered. */
final class OwnAsp {
    static final Duration ACK_TIMER = Duration.ofSeconds(2);

    private final Association association;
    private final List<Member> members;
    /** The requests that have gone out, and whether the timer has ticked once since. */
    private final Map<Request, Boolean> pending = new HashMap<>();

    private boolean up;

    private record Request(M3uaKind kind, @Nullable Member member) {}

    OwnAsp(Association association, List<Member> members) {
        this.association = association;
        this.members = members;
    }

    boolean isUp() {
        return up;
    }

    void reset() {
        up = false;
        pending.clear();
        for (Member member : members) {
            member.granted = false;
            member.displaced = false;
        }
    }

    /** Called at half of T(ack). */
    void onTick() {
        pending.forEach((request, ticked) -> {
            if (ticked && association.problem() == null) {
                association.setProblem("no answer to " + request.kind());
            }
        });
        pending.values().removeIf(ticked -> ticked);
        pending.replaceAll((request, ticked) -> true);
    }

    /** Asks for the next step towards the goal. A closing ASP stays active until its queue is empty. */
    void ask(Mtp.Goal goal) {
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

    void onUp() {
        answered(M3uaKind.ASPUP, null);
        up = true;
    }

    void onDown() {
        up = false;
        members.forEach(member -> member.granted = false);
        if (!answered(M3uaKind.ASPDN, null)) {
            holdBack(M3uaKind.ASPUP, null, "the peer took the ASP down");
        }
    }

    void onActive(Member member) {
        answered(M3uaKind.ASPAC, member);
        member.granted = true;
    }

    void onInactive(Member member) {
        if (!answered(M3uaKind.ASPIA, member) && member.granted) {
            holdBack(M3uaKind.ASPAC, member, "the peer made the ASP inactive");
        }
        member.granted = false;
    }

    void onNotify(Member member, long status) {
        if (status == ApplicationServer.ALTERNATE_ASP_ACTIVE && member.server.isOverride()) {
            member.granted = false;
            member.displaced = true;
        } else if (status == ApplicationServer.AS_INACTIVE || status == ApplicationServer.AS_PENDING) {
            // The peer counts no ASP as active, whatever this end believed.
            member.granted = false;
            member.displaced = false;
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
}
