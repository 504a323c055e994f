package org.signalbox.ra.ss7.link;

import java.util.List;

/** The granting half of an association: the state of the peer's ASP, as a gateway or an IPSP keeps it. */
final class PeerAsp {
    private final Association association;
    private final List<Member> members;
    private boolean up;

    PeerAsp(Association association, List<Member> members) {
        this.association = association;
        this.members = members;
    }

    boolean isUp() {
        return up;
    }

    void reset() {
        up = false;
        members.forEach(member -> member.peerActive = false);
    }

    /** Returns whether the ASP was active, which it no longer is. */
    boolean onUp() {
        boolean wasActive = members.stream().anyMatch(member -> member.peerActive);
        reset();
        up = true;
        association.send(new M3uaWriter(M3uaKind.ASPUP_ACK).bytes());
        return wasActive;
    }

    void onDown() {
        reset();
        association.send(new M3uaWriter(M3uaKind.ASPDN_ACK).bytes());
    }

    void activate(List<Member> addressed, long[] trafficModes) throws M3uaException {
        for (long mode : trafficModes) {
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

    /** Answers ASPIA. Sent unasked, the same answer puts the ASP out of service (RFC 4666 section 4.3.4.4). */
    void deactivate(Member member) {
        member.peerActive = false;
        association.send(member.message(M3uaKind.ASPIA_ACK));
    }
}
