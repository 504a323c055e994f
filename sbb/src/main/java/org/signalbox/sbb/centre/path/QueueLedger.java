package org.signalbox.sbb.centre.path;

import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.signalbox.ra.api.path.Attempt;
import org.signalbox.ra.api.path.Destination;
import org.signalbox.ra.api.path.Ledger;
import org.signalbox.ra.api.path.Message;
import org.signalbox.ra.api.path.Outcome;
import org.signalbox.ra.api.path.Payload;
import org.signalbox.ra.api.path.ReportRequest;
import org.signalbox.ra.api.path.Settled;
import org.signalbox.ra.api.state.Documents;
import org.signalbox.ra.api.state.History;
import org.signalbox.ra.api.state.Queued;
import org.signalbox.ra.api.state.Queues;
import org.signalbox.ra.api.state.Transaction;
import org.signalbox.sbb.centre.CentreSettings;
import org.signalbox.sms.MessageId;
import org.signalbox.sms.Octets;
import org.signalbox.sms.text.UserData;

/**
 * The queues inside one transaction. It keeps one rule, on which the sweep for due work rests: the first ready message
 * of a queue is due when it should be tried, a held one when it ripens, and any other when it expires.
 */
public final class QueueLedger implements Ledger {
    private static final String HANDED_OVER = "handed-over:";
    private final Transaction transaction;
    private final Drafts drafts;
    private final CentreSettings settings;
    private final List<BiConsumer<Settled, Ledger>> hooks;
    private final Instant now;
    private final Effects effects = new Effects(new LinkedHashMap<>(), new ArrayList<>());

    QueueLedger(
            Transaction transaction, Drafts drafts, CentreSettings settings, List<BiConsumer<Settled, Ledger>> hooks) {
        this.transaction = transaction;
        this.drafts = drafts;
        this.settings = settings;
        this.hooks = hooks;
        now = drafts.now();
    }

    public Queues queues() {
        return transaction.queues();
    }

    @Override
    public Documents documents() {
        return transaction.documents();
    }

    @Override
    public History history() {
        return transaction.history();
    }

    @Override
    public Optional<Message> find(MessageId id) {
        return queues().find(id).map(Queued::message);
    }

    @Override
    public List<Message> waiting(Destination destination, int limit) {
        return queues().list(destination.queue(), limit).stream()
                .map(Queued::message)
                .toList();
    }

    @Override
    public void enqueue(Message message) {
        append(message, queues().extent(message.destination().queue()), List.of());
    }

    @Override
    public boolean update(Message message) {
        Queued stored = queues().find(message.id()).orElse(null);
        if (stored == null) {
            return false;
        }
        Message before = stored.message();
        Message changed = before.payload().equals(message.payload()) ? message : Progress.reset(message);
        if (!before.destination().equals(message.destination())) {
            queues().remove(message.id());
            append(changed, queues().extent(message.destination().queue()), stored.attempts());
        } else {
            queues().update(new Queued(
                    changed,
                    isHandedOver(message.id()) ? changed.expires() : dueBehindOthers(changed),
                    stored.failures(),
                    stored.attempts()));
        }
        hasten(before.destination().queue());
        return true;
    }

    @Override
    public boolean settle(MessageId id, Outcome outcome) {
        Optional<Queued> stored = queues().find(id);
        stored.ifPresent(entry -> {
            String queue = entry.message().destination().queue();
            boolean wasFirst = queues().ready(queue, now, 1).stream()
                    .anyMatch(first -> first.message().id().equals(id));
            finish(entry, outcome);
            if (wasFirst) {
                hasten(queue);
            }
        });
        return stored.isPresent();
    }

    @Override
    public void record(Message message, Outcome outcome) {
        conclude(message, List.of(), outcome);
    }

    Transaction transaction() {
        return transaction;
    }

    Instant now() {
        return now;
    }

    Effects effects() {
        return effects;
    }

    void append(Message message, Queues.Extent extent, List<Attempt> attempts) {
        if (message.destination().equals(Destination.UNRESOLVED)) {
            throw new IllegalArgumentException("a message without a destination cannot be stored");
        }
        String queue = message.destination().queue();
        boolean first = !message.notBefore().isAfter(now) && (extent.isEmpty() || !queues().hasReady(queue, now));
        Queued entry = new Queued(message, first ? now : dueBehindOthers(message), 0, attempts);
        queues().insert(queue, extent.last() + 1, entry);
        if (first || effects.due().containsKey(queue)) {
            effects.due()
                    .put(queue, extent.isEmpty() && queues().isMine(queue) ? Optional.of(entry) : Optional.empty());
        }
    }
    /** Makes the first ready message due. Its time always changes, which is how a worker sees a wake that crossed its attempt. */
    void hasten(String queue) {
        effects.due().remove(queue);
        for (Queued first : queues().ready(queue, now, 1)) {
            reschedule(first, first.due().isAfter(now) ? now : first.due().minusMillis(1));
            effects.due().put(queue, Optional.empty());
        }
    }

    Queued reschedule(Queued entry, Instant due) {
        Queued changed = new Queued(entry.message(), due, entry.failures(), entry.attempts());
        queues().update(changed);
        return changed;
    }

    Instant dueBehindOthers(Message message) {
        return message.notBefore().isAfter(now) && message.notBefore().isBefore(message.expires())
                ? message.notBefore()
                : message.expires();
    }
    /** Moves a message to a queue of its own, where it holds up nothing while it waits for news. */
    void handOver(Queued entry) {
        Message message = entry.message();
        queues().remove(message.id());
        queues().insert(
                        HANDED_OVER + message.id(),
                        1,
                        new Queued(message, message.expires(), entry.failures(), entry.attempts()));
    }

    static boolean holdsHandedOver(String queue) {
        return queue.startsWith(HANDED_OVER);
    }

    @Override
    public boolean isHandedOver(MessageId id) {
        return !queues().extent(HANDED_OVER + id).isEmpty();
    }
    /** Ends a stored message. The caller sees to the rest of its queue. */
    void finish(Queued entry, Outcome outcome) {
        queues().remove(entry.message().id());
        conclude(entry.message(), entry.attempts(), outcome);
    }
    /** Writes the one record and the one report of a message. A report gets neither. */
    void conclude(Message message, List<Attempt> attempts, Outcome outcome) {
        if (!(message.payload() instanceof Payload.Sms sms)) {
            return;
        }
        Settled settled = new Settled(message, sms.parts().size(), outcome, now, attempts);
        history()
                .add(
                        settings.keepText()
                                ? settled
                                : new Settled(
                                        message.withPayload(withoutText(sms)),
                                        settled.parts(),
                                        outcome,
                                        now,
                                        attempts));
        effects.settled().add(settled);
        ReportRequest report = message.report();
        if (report != null && report.covers(outcome)) {
            enqueue(drafts.report(settled, report.to()));
        }
        hooks.forEach(hook -> hook.accept(settled, this));
    }

    private static Payload withoutText(Payload.Sms sms) {
        return new Payload.Sms(
                sms.protocolId(),
                sms.replyPath(),
                List.of(new UserData(sms.parts().get(0).dcs(), false, 0, Octets.EMPTY)));
    }

    /**
     * What follows the commit.
     *
     * @param due the queues to work, each with its only message if this node may send that without reading it again
     */
    record Effects(Map<String, Optional<Queued>> due, List<Settled> settled) {}
}
