package org.signalbox.engine;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.signalbox.ra.api.path.Attempt;
import org.signalbox.ra.api.path.Attributes;
import org.signalbox.ra.api.path.Delivery;
import org.signalbox.ra.api.path.Message;
import org.signalbox.ra.api.path.Outcome;
import org.signalbox.ra.api.state.Queued;
import org.signalbox.sms.MessageId;

/** Records the results of delivery attempts, inside a transaction of the queue's owner. */
record ResultRecorder(QueueLedger ledger, ConversationHolds holds) {
    private static final int ATTEMPTS_KEPT = 30;
    private static final Duration SHORTEST_DEFERRAL = Duration.ofMillis(500);
    private static final Duration LONGEST_DEFERRAL = Duration.ofSeconds(10);

    /** Returns the messages that failed and now hold up their queue, with the times of their next attempts. */
    Map<MessageId, Instant> record(List<AttemptResult> results) {
        Map<MessageId, Instant> waiting = new HashMap<>();
        for (AttemptResult result : results) {
            Queued sent = result.entry();
            MessageId id = sent.message().id();
            if (result.delivery() instanceof Delivery.Delivered delivered
                    && ledger.queues().removeIfUnchanged(sent)) {
                ledger.conclude(sent.message(), history(sent.attempts(), result), Outcome.DELIVERED);
                delivered.work().run(ledger);
                continue;
            }
            Optional<Queued> stored = ledger.queues().find(id);
            if (stored.isPresent() && record(result, stored.get())) {
                ledger.queues().find(id).ifPresent(entry -> waiting.put(id, entry.due()));
            }
        }
        return waiting;
    }

    /** Returns whether the message stays in the queue to wait. */
    private boolean record(AttemptResult result, Queued stored) {
        Message sent = result.entry().message();
        Queued entry =
                new Queued(stored.message(), stored.due(), stored.failures(), history(stored.attempts(), result));
        boolean replaced = !stored.message().payload().equals(sent.payload());
        boolean redirected = !stored.message().destination().equals(sent.destination());
        if (replaced
                || (redirected
                        && (result.delivery() instanceof Delivery.Failed
                                || result.delivery() instanceof Delivery.Passed))) {
            // What it has become has yet to be tried.
            ledger.queues().update(entry);
        } else if (result.delivery() instanceof Delivery.Failed failed) {
            return fail(
                    entry,
                    stored.attempts(),
                    sent,
                    failed,
                    !stored.due().equals(result.entry().due()));
        } else if (result.delivery() instanceof Delivery.Passed) {
            // It was tried out of turn, and a leg that might have taken it has failed.
            Instant next = ledger.now().plus(pause(entry, Delivery.Handling.RETRY));
            ledger.queues()
                    .update(new Queued(
                            entry.message(),
                            Collections.min(List.of(next, entry.message().expires())),
                            entry.failures() + 1,
                            entry.attempts()));
        } else if (result.delivery() instanceof Delivery.HandedOver handedOver) {
            ledger.handOver(entry);
            handedOver.work().run(ledger);
        } else {
            ledger.finish(entry, Outcome.DELIVERED);
            ((Delivery.Delivered) result.delivery()).work().run(ledger);
        }
        return false;
    }

    private boolean fail(
            Queued entry, List<Attempt> earlier, Message sent, Delivery.Failed failed, boolean wokenMeanwhile) {
        Message noted = failed.error() == 0
                ? entry.message().without(Attributes.REPORTED_ERROR)
                : entry.message().with(Attributes.REPORTED_ERROR, failed.error());
        Message message = PartProgress.advanced(noted, sent, failed.partsDelivered());
        Delivery.Handling handling = ledger.policy().causes().getOrDefault(failed.cause(), failed.handling());
        if (handling == Delivery.Handling.FAIL
                || (handling != Delivery.Handling.DEFER && message.has(Attributes.SINGLE_SHOT))) {
            ledger.finish(
                    new Queued(noted, entry.due(), entry.failures(), entry.attempts()),
                    new Outcome(Outcome.State.UNDELIVERABLE, failed.cause()));
            failed.work().run(ledger);
            return false;
        }
        if (handling != Delivery.Handling.DEFER
                && earlier.stream().noneMatch(attempt -> attempt.cause().equals(failed.cause()))) {
            ledger.reportProgress(message, failed.cause());
        }
        Instant next = wokenMeanwhile ? ledger.now() : ledger.now().plus(pause(entry, handling));
        Instant due = next.isAfter(message.expires()) ? message.expires() : next;
        if (handling == Delivery.Handling.HOLD && holds.hold(message, entry.failures(), due)) {
            message = ConversationHolds.heldUntil(message, due);
        }
        boolean counted = handling == Delivery.Handling.RETRY || handling == Delivery.Handling.HOLD;
        ledger.queues().update(new Queued(message, due, entry.failures() + (counted ? 1 : 0), entry.attempts()));
        return true;
    }

    private Duration pause(Queued entry, Delivery.Handling handling) {
        if (handling == Delivery.Handling.WAIT) {
            return ledger.policy().alertTimeout();
        }
        if (handling == Delivery.Handling.DEFER) {
            // It grows with the message's age, so that a long outage does not keep the whole backlog spinning.
            Duration tenth =
                    Duration.between(entry.message().submitted(), ledger.now()).dividedBy(10);
            return Collections.min(List.of(LONGEST_DEFERRAL, Collections.max(List.of(SHORTEST_DEFERRAL, tenth))));
        }
        List<Duration> retry = ledger.policy().retry();
        return retry.get(Math.min(entry.failures(), retry.size() - 1));
    }

    /** A run of deferrals for one cause is one line of the history, so that it pushes out no real attempt. */
    private static List<Attempt> history(List<Attempt> earlier, AttemptResult result) {
        if (earlier.isEmpty() && result.attempts().size() <= ATTEMPTS_KEPT) {
            return List.copyOf(result.attempts());
        }
        List<Attempt> all = new ArrayList<>(earlier);
        if (result.delivery() instanceof Delivery.Failed failed
                && failed.handling() == Delivery.Handling.DEFER
                && !all.isEmpty()
                && all.get(all.size() - 1).cause().equals(failed.cause())) {
            all.remove(all.size() - 1);
        }
        all.addAll(result.attempts());
        return List.copyOf(all.subList(Math.max(0, all.size() - ATTEMPTS_KEPT), all.size()));
    }
}
