package org.signalbox.engine;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.signalbox.ra.api.node.Environment;
import org.signalbox.ra.api.path.Destination;
import org.signalbox.ra.api.path.Leg;
import org.signalbox.ra.api.path.Message;
import org.signalbox.ra.api.path.PlaceList;
import org.signalbox.ra.api.state.Queued;
import org.signalbox.sms.MessageId;

/** The messages of one queue that are under way: from the start of an attempt until its result is committed. */
final class SendWindow {
    private final Environment environment;
    private final Legs legs;
    private final LegSessions sessions = new LegSessions();

    /** Each has the due time that is stored for it. */
    private final Map<MessageId, Queued> underWay = new HashMap<>(2);

    private final Map<MessageId, DeliveryAttempt> attempts = new HashMap<>(2);
    private final List<AttemptResult> ended = new ArrayList<>(1);
    private int size = 1;

    SendWindow(Environment environment, Legs legs) {
        this.environment = environment;
        this.legs = legs;
    }

    int size() {
        return size;
    }

    boolean isEmpty() {
        return underWay.isEmpty();
    }

    boolean hasAttempts() {
        return !attempts.isEmpty();
    }

    boolean hasResults() {
        return !ended.isEmpty();
    }

    Set<MessageId> ids() {
        return underWay.keySet();
    }

    /** Asks the legs for the size again, since it changes with a peer's binds. */
    boolean hasRoom() {
        if (underWay.isEmpty()) {
            return false;
        }
        size = legs.window(underWay.values().iterator().next().message().destination());
        return attempts.size() < size;
    }

    /** Makes attempts for as many of the messages as there is room for. The caller starts them. */
    List<DeliveryAttempt> fill(List<Queued> ready, Runnable onEnded) {
        Destination destination = ready.get(0).message().destination();
        size = legs.window(destination);
        List<PlaceList.Entry<Leg>> all = legs.to(destination);
        List<DeliveryAttempt> begun = new ArrayList<>(ready.size());
        for (int i = 0; i < ready.size() && attempts.size() < size; i++) {
            begun.add(add(
                    new DeliveryAttempt.Offer(ready.get(i), all, i + 1 < ready.size(), /* outOfTurn= */ false),
                    result -> {
                        ended.add(result);
                        onEnded.run();
                    }));
        }
        return begun;
    }

    DeliveryAttempt add(DeliveryAttempt.Offer offer, Consumer<AttemptResult> onEnd) {
        Message message = offer.entry().message();
        DeliveryAttempt attempt = new DeliveryAttempt(environment, legs.guardsOf(message), sessions, offer, result -> {
            attempts.remove(message.id());
            onEnd.accept(result);
        });
        underWay.put(message.id(), offer.entry());
        attempts.put(message.id(), attempt);
        return attempt;
    }

    List<AttemptResult> takeResults() {
        List<AttemptResult> results = new ArrayList<>(ended.size());
        for (AttemptResult result : ended) {
            results.add(new AttemptResult(
                    underWay.getOrDefault(result.entry().message().id(), result.entry()),
                    result.attempts(),
                    result.delivery()));
        }
        ended.clear();
        return results;
    }

    /** Returns a copy of what stays under way once these results are committed. */
    Map<MessageId, Queued> without(List<AttemptResult> results) {
        if (results.size() == 1
                && underWay.size() == 1
                && underWay.containsKey(results.get(0).entry().message().id())) {
            return Map.of();
        }
        Map<MessageId, Queued> others = new HashMap<>(underWay);
        results.forEach(result -> others.remove(result.entry().message().id()));
        return others;
    }

    /** Lets go of a message whose result is committed, or needs no commit. */
    void remove(AttemptResult result) {
        underWay.remove(result.entry().message().id());
    }

    /** A due time that changes during an attempt would otherwise count as a wake. */
    void noteDue(Queued stored) {
        underWay.computeIfPresent(
                stored.message().id(),
                (id, sent) -> new Queued(sent.message(), stored.due(), sent.failures(), sent.attempts()));
    }

    void onTick(Duration period) {
        List.copyOf(attempts.values()).forEach(attempt -> attempt.onTick(period));
    }

    void closeSessions() {
        sessions.close();
    }
}
