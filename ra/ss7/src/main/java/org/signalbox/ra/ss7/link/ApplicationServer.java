package org.signalbox.ra.ss7.link;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The associations to one peer under one routing context, and what that peer has said of the destinations. */
final class ApplicationServer {
    // The status type and information of NTFY (RFC 4666 section 3.8.2).
    static final long AS_INACTIVE = 0x1_0002;
    static final long AS_ACTIVE = 0x1_0003;
    static final long AS_PENDING = 0x1_0004;
    static final long ALTERNATE_ASP_ACTIVE = 0x2_0002;

    private final String name;
    private final ApplicationServerSettings settings;
    private final List<Member> members = new ArrayList<>();
    private final List<Path> paths = new ArrayList<>();
    private boolean wasActive;

    ApplicationServer(String name, ApplicationServerSettings settings, Variant variant) {
        this.name = name;
        this.settings = settings;
        settings.destinations().stream()
                .mapToInt(code -> code.value(variant))
                .distinct()
                .forEach(code -> paths.add(new Path(this, code)));
    }

    /** One destination by way of this server. */
    static final class Path {
        final ApplicationServer server;
        final int pointCode;
        volatile boolean prohibited;

        Path(ApplicationServer server, int pointCode) {
            this.server = server;
            this.pointCode = pointCode;
        }
    }

    ApplicationServerSettings settings() {
        return settings;
    }

    List<Member> members() {
        return members;
    }

    List<Path> paths() {
        return paths;
    }

    boolean isOverride() {
        return settings.trafficMode() == ApplicationServerSettings.TrafficMode.OVERRIDE;
    }

    boolean isActive() {
        return members.stream().anyMatch(Member::isActive);
    }

    /** Tells whether our ASP should ask for traffic. In override only one does, and it keeps its place. */
    boolean hasPlaceFor(Member member) {
        if (!isOverride()) {
            return true;
        }
        Optional<Member> chosen = members.stream()
                .filter(each -> each.granted)
                .findFirst()
                .or(() -> members.stream()
                        .filter(each -> each.asp.isUp() && !each.displaced)
                        .findFirst());
        return chosen.filter(member::equals).isPresent();
    }

    /** Follows a change of its members, and tells the peer's ASPs of it (RFC 4666 section 4.3.4.5). */
    void refresh() {
        boolean active = isActive();
        if (active == wasActive) {
            return;
        }
        wasActive = active;
        if (!active) {
            paths.forEach(path -> path.prohibited = false);
        }
        members.stream()
                .filter(member -> member.asp.isNotified())
                .forEach(member -> member.sendNotify(active ? AS_ACTIVE : AS_INACTIVE));
    }

    LinkStatus.Server status() {
        List<String> active = members.stream()
                .filter(Member::isActive)
                .map(member -> member.asp.association().name())
                .toList();
        LinkStatus.State state = LinkStatus.State.ACTIVE;
        if (active.isEmpty()) {
            boolean up =
                    members.stream().anyMatch(member -> member.asp.state().compareTo(LinkStatus.State.INACTIVE) >= 0);
            state = up ? LinkStatus.State.INACTIVE : LinkStatus.State.DOWN;
        }
        return new LinkStatus.Server(
                name,
                Monitor.label(settings.role()),
                settings.routingContext(),
                Monitor.label(settings.trafficMode()),
                state,
                active);
    }
}
