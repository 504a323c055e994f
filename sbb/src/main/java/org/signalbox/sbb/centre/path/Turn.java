package org.signalbox.sbb.centre.path;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.signalbox.ra.api.path.Attempt;
import org.signalbox.ra.api.path.Delivery;
import org.signalbox.ra.api.path.Message;
import org.signalbox.ra.api.path.Outcome;
import org.signalbox.ra.api.state.Queued;
import org.signalbox.sbb.centre.CentreSettings;
import org.signalbox.sms.MessageId;

/** One transaction of a queue's worker: writes down what its attempts came to, and finds what to try next. */
final class Turn {
    private static final int ATTEMPTS_KEPT = 30;
    private static final int MOST_ROUNDS = 200;
    private static final int LOOK_AHEAD = 50;
    private static final Duration SHORTEST_DEFERRAL = Duration.ofMillis(500);
    private static final Duration LONGEST_DEFERRAL = Duration.ofSeconds(10);
    private final QueueLedger ledger;
    private final String queue;
    private final CentreSettings settings;
    private final Conversations conversations;
    private final Instant now;

    Turn(QueueLedger ledger, String queue, CentreSettings settings, Legs legs) {
        this.ledger = ledger;
        this.queue = queue;
        this.settings = settings;
        conversations = new Conversations(ledger, queue, legs::conversation);
        now = ledger.now();
    }

    /**
     * Returns up to {@code wanted} messages to try now, or none if the queue must wait or is another node's.
     *
     * @param swept messages that the sweep found due
     */
    List<Queued> take(List<Try> tries, Set<MessageId> swept, int wanted) {
        if (!ledger.queues().isMine(queue)) {
            return List.of();
        }
        Set<MessageId> waiting = new HashSet<>();
        for (Try tried : tries) {
            if (tried.delivery() instanceof Delivery.Delivered
                    && ledger.queues().removeIfUnchanged(tried.entry())) {
                ledger.conclude(tried.entry().message(), noted(tried.entry().attempts(), tried), Outcome.DELIVERED);
                continue;
            }
            ledger.queues()
                    .find(tried.entry().message().id())
                    .filter(stored -> record(tried, stored))
                    .ifPresent(stored -> waiting.add(stored.message().id()));
        }
        boolean headMayHaveGone = !tries.isEmpty();
        for (MessageId id : swept) {
            headMayHaveGone |= tidy(id);
        }
        List<Queued> ready = ledger.queues().ready(queue, now, wanted);
        for (int round = 0;
                round < MOST_ROUNDS && (expireAmong(ready) || conversations.holdFollowers(ready));
                round++) {
            headMayHaveGone = true;
            ready = ledger.queues().ready(queue, now, wanted);
        }
        if (ready.isEmpty() || QueueLedger.holdsHandedOver(queue)) {
            return List.of();
        }
        Queued head = ready.get(0);
        if (head.due().isAfter(now)) {
            if (!headMayHaveGone || waiting.contains(head.message().id())) {
                return List.of();
            }
            ready = new ArrayList<>(ready);
            ready.set(0, ledger.reschedule(head, now));
        }
        return ready.stream().anyMatch(this::hasExpired) ? List.of() : oneOfEachConversation(ready, wanted);
    }

    /** Looks a little further if the start of the queue has too few conversations to fill the window. */
    private List<Queued> oneOfEachConversation(List<Queued> ready, int wanted) {
        List<Queued> firsts = conversations.firsts(ready, wanted);
        if (firsts.size() == ready.size() || ready.size() < wanted) {
            return firsts;
        }
        return conversations.firsts(
                ledger.queues().ready(queue, now, wanted + LOOK_AHEAD).stream()
                        .filter(entry -> !hasExpired(entry))
                        .toList(),
                wanted);
    }
    /** Returns whether the message stays in the queue to wait. */
    private boolean record(Try tried, Queued stored) {
        Message sent = tried.entry().message();
        boolean unchanged = stored.message().payload().equals(sent.payload());
        Queued noted = new Queued(stored.message(), stored.due(), stored.failures(), noted(stored.attempts(), tried));
        if (!unchanged
                || (tried.delivery() instanceof Delivery.Failed
                        && !stored.message().destination().equals(sent.destination()))) {
            // It was replaced or redirected under way, and what it is now has yet to be tried.
            ledger.queues().update(noted);
        } else if (tried.delivery() instanceof Delivery.Failed failed) {
            return fail(noted, sent, failed, !stored.due().equals(tried.entry().due()));
        } else if (tried.delivery() instanceof Delivery.HandedOver handedOver) {
            ledger.handOver(noted);
            handedOver.work().run(ledger);
        } else {
            ledger.finish(noted, Outcome.DELIVERED);
        }
        return false;
    }

    private boolean fail(Queued entry, Message sent, Delivery.Failed failed, boolean wokenMeanwhile) {
        Message message = Progress.advanced(entry.message(), sent, failed.partsDelivered());
        Delivery.Handling handling = settings.causes().getOrDefault(failed.cause(), failed.handling());
        if (handling == Delivery.Handling.FAIL
                || (handling != Delivery.Handling.DEFER && message.attributes().containsKey(Message.SINGLE_SHOT))) {
            ledger.finish(entry, new Outcome(Outcome.State.UNDELIVERABLE, failed.cause()));
            return false;
        }
        Instant due = wokenMeanwhile
                ? now
                : now.plus(
                        switch (handling) {
                            case WAIT -> settings.alertTimeout();
                            case DEFER -> deferral(message);
                            default ->
                                settings.retry()
                                        .get(Math.min(
                                                entry.failures(),
                                                settings.retry().size() - 1));
                        });
        if (due.isAfter(message.expires())) {
            due = message.expires();
        }
        boolean counted = handling == Delivery.Handling.RETRY || handling == Delivery.Handling.HOLD;
        boolean held = handling == Delivery.Handling.HOLD && conversations.hold(message, due);
        ledger.queues()
                .update(new Queued(
                        held ? message.withNotBefore(due) : message,
                        due,
                        entry.failures() + (counted ? 1 : 0),
                        entry.attempts()));
        return true;
    }

    /** Grows with the message's age, so that a long outage does not keep the whole backlog spinning. */
    private Duration deferral(Message message) {
        Duration tenth = Duration.between(message.submitted(), now).dividedBy(10);
        return Collections.min(List.of(LONGEST_DEFERRAL, Collections.max(List.of(SHORTEST_DEFERRAL, tenth))));
    }
    /** A run of deferrals for one cause is one line of the history, so that it pushes out no real attempt. */
    private static List<Attempt> noted(List<Attempt> earlier, Try tried) {
        List<Attempt> all = new ArrayList<>(earlier);
        if (tried.delivery() instanceof Delivery.Failed failed
                && failed.handling() == Delivery.Handling.DEFER
                && !all.isEmpty()
                && all.get(all.size() - 1).cause().equals(failed.cause())) {
            all.remove(all.size() - 1);
        }
        all.addAll(tried.attempts());
        return List.copyOf(all.subList(Math.max(0, all.size() - ATTEMPTS_KEPT), all.size()));
    }
    /** Expires a due message, or quiets one that is behind others. Returns whether it was the head and has gone. */
    private boolean tidy(MessageId id) {
        Queued entry = ledger.queues()
                .find(id)
                .filter(found -> !found.due().isAfter(now))
                .orElse(null);
        if (entry == null) {
            return false;
        }
        boolean head = ledger.queues().ready(queue, now, 1).stream()
                .anyMatch(first -> first.message().id().equals(id));
        if (hasExpired(entry)) {
            expire(entry);
            return head;
        }
        if (!head && entry.message().destination().queue().equals(queue)) {
            ledger.reschedule(entry, ledger.dueBehindOthers(entry.message()));
        }
        return false;
    }

    private boolean expireAmong(List<Queued> ready) {
        List<Queued> expired = ready.stream().filter(this::hasExpired).toList();
        expired.forEach(this::expire);
        return !expired.isEmpty();
    }

    private boolean hasExpired(Queued entry) {
        return !entry.message().expires().isAfter(now);
    }

    private void expire(Queued entry) {
        List<Attempt> attempts = entry.attempts();
        ledger.finish(
                entry,
                QueueLedger.holdsHandedOver(queue)
                        ? new Outcome(Outcome.State.UNKNOWN, "no-report")
                        : new Outcome(
                                Outcome.State.EXPIRED,
                                attempts.isEmpty()
                                        ? ""
                                        : attempts.get(attempts.size() - 1).cause()));
    }
}
