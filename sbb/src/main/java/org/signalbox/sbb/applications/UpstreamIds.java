package org.signalbox.sbb.applications;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.signalbox.ra.api.path.Ledger;
import org.signalbox.ra.api.path.Message;
import org.signalbox.ra.api.path.Outcome;
import org.signalbox.ra.api.state.Documents;
import org.signalbox.ra.api.state.Kind;
import org.signalbox.sms.MessageId;

/**
 * Maps an upstream's ids back to ours, inside transactions. A message is delivered once every part is, and fails with the
 * first part that fails.
 */
final class UpstreamIds {
    /** A receipt can overtake the note of its submission when it arrives at another node. It waits this long for it. */
    private static final Duration EARLY_LIFE = Duration.ofMinutes(1);

    private static final Duration AFTER_EXPIRY = Duration.ofDays(1);
    private static final Kind<Sent> SENT = Kind.of("upstream-ids", Sent.class);
    private static final Kind<Progress> PROGRESS = Kind.of("upstream-progress", Progress.class);
    private static final Kind<Early> EARLY = Kind.of("upstream-early-receipts", Early.class);

    /** The message of which an upstream has accepted a part. */
    public record Sent(MessageId message) {}

    /** How many parts await their receipts, and whether the last has been sent. */
    public record Progress(int unreported, boolean complete, Instant expires) {}

    /** A receipt for an id that is not known yet. */
    public record Early(Outcome.State state) {}

    private UpstreamIds() {}

    static void noteSent(Ledger ledger, String upstream, String id, Message message, boolean last) {
        Documents documents = ledger.documents();
        String key = upstream + " " + id;
        Instant expires = message.expires().plus(AFTER_EXPIRY);
        int unreported = documents
                .get(PROGRESS, message.id().toString())
                .map(Progress::unreported)
                .orElse(0);
        documents.put(PROGRESS, message.id().toString(), new Progress(unreported + 1, last, expires), null, expires);
        documents.put(SENT, key, new Sent(message.id()), null, expires);
        documents.get(EARLY, key).ifPresent(early -> {
            documents.delete(EARLY, key);
            settlePart(ledger, key, message.id(), early.state());
        });
    }

    /** Returns whether the id was known. */
    static boolean noteReceipt(Ledger ledger, String upstream, String id, Outcome.State state, Instant now) {
        String key = upstream + " " + id;
        Optional<Sent> sent = ledger.documents().get(SENT, key);
        sent.ifPresentOrElse(
                known -> settlePart(ledger, key, known.message(), state),
                () -> ledger.documents().put(EARLY, key, new Early(state), null, now.plus(EARLY_LIFE)));
        return sent.isPresent();
    }

    private static void settlePart(Ledger ledger, String key, MessageId message, Outcome.State state) {
        Documents documents = ledger.documents();
        documents.delete(SENT, key);
        documents.get(PROGRESS, message.toString()).ifPresent(progress -> {
            if (state == Outcome.State.DELIVERED && (progress.unreported() > 1 || !progress.complete())) {
                documents.put(
                        PROGRESS,
                        message.toString(),
                        new Progress(progress.unreported() - 1, progress.complete(), progress.expires()),
                        null,
                        progress.expires());
            } else {
                documents.delete(PROGRESS, message.toString());
                ledger.settle(
                        message, state == Outcome.State.DELIVERED ? Outcome.DELIVERED : new Outcome(state, "upstream"));
            }
        });
    }
}
