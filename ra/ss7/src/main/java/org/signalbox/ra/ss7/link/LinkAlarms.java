package org.signalbox.ra.ss7.link;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;

/** Keeps an alarm raised for each association that is out of service and each destination that cannot be reached. */
final class LinkAlarms {
    /** How long a link may take to come up for the first time. */
    static final Duration GRACE = Duration.ofSeconds(5);

    private final Mtp mtp;
    private final Monitor monitor;
    private final Map<String, Boolean> wasWell = new HashMap<>();
    private boolean graceOver;

    LinkAlarms(Mtp mtp, Monitor monitor) {
        this.mtp = mtp;
        this.monitor = monitor;
    }

    void endGrace() {
        graceOver = true;
        update();
    }

    void update() {
        if (mtp.goal() == Mtp.Goal.DOWN) {
            return;
        }
        for (Asp asp : mtp.asps()) {
            Association association = asp.association();
            set(
                    "link-down:" + association.name(),
                    asp.state().compareTo(LinkStatus.State.STANDBY) >= 0,
                    () -> "Association " + association.name() + " carries no traffic: "
                            + requireNonNullElse(association.problem(), "it is " + Monitor.label(asp.state())));
        }
        for (Destination destination : mtp.destinations()) {
            set(
                    "destination-unavailable:" + destination.written(),
                    destination.isReachable(),
                    () -> "Point code " + destination.written() + " cannot be reached");
        }
    }

    private void set(String alarm, boolean well, Supplier<String> description) {
        Boolean before = wasWell.get(alarm);
        if (before == null ? well || graceOver : before != well) {
            wasWell.put(alarm, well);
            monitor.alarm(alarm, well ? null : description.get());
        }
    }
}
