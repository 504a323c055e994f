package org.signalbox.sbb.admin;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.signalbox.ra.api.path.Attempt;
import org.signalbox.ra.api.path.Message;
import org.signalbox.ra.api.path.Origin;
import org.signalbox.ra.api.path.Outcome;
import org.signalbox.ra.api.path.Payload;
import org.signalbox.ra.api.path.Settled;
import org.signalbox.ra.api.state.Queued;
import org.signalbox.sms.Address;
import org.signalbox.sms.MessageId;
import org.signalbox.sms.Msisdn;

/**
 * All that is held on a number.
 *
 * @param records by the name of their kind
 * @param complete false if there are more messages than one answer holds
 */
public record NumberData(
        Msisdn number,
        Map<String, List<?>> records,
        List<HeldMessage> waiting,
        List<HeldMessage> history,
        boolean complete) {
    /** A message or a report. Its content is there only if it was asked for and is still kept. */
    public record HeldMessage(
            MessageId id,
            Address from,
            Address to,
            boolean report,
            Origin origin,
            Instant submitted,
            Outcome.State state,
            String cause,
            @Nullable Instant done,
            List<Attempt> attempts,
            @Nullable String text) {
        static HeldMessage of(Queued waiting, boolean withText) {
            return of(waiting.message(), new Outcome(Outcome.State.PENDING, ""), null, waiting.attempts(), withText);
        }

        static HeldMessage of(Settled settled, boolean withText) {
            return of(settled.message(), settled.outcome(), settled.done(), settled.attempts(), withText);
        }

        private static HeldMessage of(
                Message message, Outcome outcome, @Nullable Instant done, List<Attempt> attempts, boolean withText) {
            String text = withText && message.payload() instanceof Payload.Sms sms
                    ? sms.text().filter(kept -> !kept.isEmpty()).orElse(null)
                    : null;
            return new HeldMessage(
                    message.id(),
                    message.sender(),
                    message.recipient(),
                    message.payload() instanceof Payload.Report,
                    message.origin(),
                    message.submitted(),
                    outcome.state(),
                    outcome.cause(),
                    done,
                    attempts,
                    text);
        }
    }
}
