package org.signalbox.tools.demo;

import java.time.Clock;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.signalbox.sms.tpdu.Tpdu;
import org.signalbox.tools.sim.Handset;
import org.signalbox.tools.sim.InboxMessage;
import org.signalbox.tools.sim.Received;

/** What a handset's page shows: what it has received, and what was done from it. Safe on any thread. */
final class HandsetScreen {
    private static final int MOST_LINES = 100;

    private final Handset handset;
    private final Clock clock;
    private final Deque<Line> noted = new ArrayDeque<>();
    private int ussdNoted;

    HandsetScreen(Handset handset, Clock clock) {
        this.handset = handset;
        this.clock = clock;
    }

    Handset handset() {
        return handset;
    }

    synchronized void note(Line line) {
        if (noted.size() == MOST_LINES) {
            noted.removeFirst();
        }
        noted.addLast(line);
    }

    synchronized HandsetView view() {
        // The simulator keeps no time for USSD from the network, so it has the time of its first showing.
        List<String> ussd = handset.ussd();
        ussd.stream()
                .skip(ussdNoted)
                .forEach(text -> note(new Line(clock.instant(), Activity.USSD_RECEIVED, "", text, null)));
        ussdNoted = ussd.size();
        List<Line> lines = Stream.concat(noted.stream(), received())
                .sorted(Comparator.comparing(Line::time))
                .toList();
        return new HandsetView(handset.toString(), handset.isOn(), latest(lines));
    }

    private Stream<Line> received() {
        List<InboxMessage> messages = latest(handset.messages());
        Map<Tpdu, Instant> times = handset.inbox().stream()
                .collect(Collectors.toMap(Received::tpdu, Received::time, (first, later) -> later));
        return messages.stream()
                .map(message -> new Line(
                        times.getOrDefault(message.parts().get(message.parts().size() - 1), clock.instant()),
                        Activity.RECEIVED,
                        message.from().toString(),
                        message.text(),
                        null));
    }

    private static <T> List<T> latest(List<T> all) {
        return all.subList(Math.max(0, all.size() - MOST_LINES), all.size());
    }

    /** A handset, and its latest lines with the oldest first. */
    public record HandsetView(String number, boolean on, List<Line> lines) {}

    /** One thing that happened. The party is the other end, and the answer is the network's. */
    public record Line(
            Instant time,
            Activity activity,
            String party,
            String text,
            @Nullable String answer) {}

    /** What a line tells of. */
    public enum Activity {
        SENT,
        RECEIVED,
        CALLED,
        DIALLED,
        USSD_RECEIVED
    }
}
