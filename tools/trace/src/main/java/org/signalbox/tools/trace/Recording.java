package org.signalbox.tools.trace;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import org.signalbox.ra.api.signalling.SignallingTap;
import org.signalbox.sms.Octets;
import org.signalbox.tools.trace.story.Stories;
import org.signalbox.tools.trace.story.Story;
import org.signalbox.tools.trace.wire.PointCodes;

/**
 * Keeps a node's latest M3UA messages and tells their stories when asked. Safe on any thread.
 *
 * <pre>{@code
 * Recording recording = new Recording(10_000);
 * tap.subscribe(recording);
 * for (Story story : recording.stories()) {
 *     System.out.print(Ladder.text(story, Style.PLAIN.withNames(Map.of("99910000006", "HLR"))));
 * }
 * }</pre>
 */
public final class Recording implements SignallingTap.Listener {
    private final Deque<Seen> messages = new ArrayDeque<>();
    private final int capacity;

    private record Seen(Instant time, Octets m3ua) {}

    /** Makes a recording that forgets the oldest message once it holds this many. */
    public Recording(int capacity) {
        if (capacity < 1) {
            throw new IllegalArgumentException("a recording holds at least one message");
        }
        this.capacity = capacity;
    }

    public synchronized void add(Instant time, byte[] m3ua) {
        if (messages.size() == capacity) {
            messages.removeFirst();
        }
        messages.addLast(new Seen(time, Octets.of(m3ua)));
    }

    @Override
    public void onMessage(Instant time, String association, boolean outbound, byte[] m3ua) {
        add(time, m3ua);
    }

    public synchronized void clear() {
        messages.clear();
    }

    /** Returns the stories so far, in order of their start. A dialog that is still open is incomplete. */
    public List<Story> stories() {
        List<Seen> seen;
        synchronized (this) {
            seen = new ArrayList<>(messages);
        }
        seen.sort(Comparator.comparing(Seen::time));
        List<Story> told = new ArrayList<>();
        Stories stories = new Stories(told::addAll);
        Tracer tracer = new Tracer(PointCodes.ITU, Tracer.USUAL_TIMEOUT, stories);
        seen.forEach(message -> tracer.m3ua(message.time, message.m3ua.toArray()));
        tracer.finish();
        stories.releaseAll();
        return told;
    }
}
