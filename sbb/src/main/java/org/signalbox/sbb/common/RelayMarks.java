package org.signalbox.sbb.common;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.signalbox.ra.api.path.Destination;
import org.signalbox.ra.api.path.Message;
import org.signalbox.ra.api.path.Outcome;
import org.signalbox.sms.MessageId;

/** What the relay notes on a message, as far as billing reads it back from the message's record. */
public final class RelayMarks {
    /** The kind of origin of a message from a partner, and the kind of destination of a message for one. */
    public static final String KIND = "partner";

    /** The cause of a failure that the partner reported. */
    public static final String REPORTED = "relay-report";

    private static final String THEIR_ID = "relay.their-id";
    private static final String IDS = "relay.ids";
    private static final String STATE_OF = "relay.state.";

    private RelayMarks() {}

    /** Somebody at a partner, or something of theirs. Each has its own queue, so that none holds up another. */
    public record At(String partner, String key) {
        public static At of(Destination destination) {
            int colon = destination.id().indexOf(':');
            return new At(destination.id().substring(0, colon), destination.id().substring(colon + 1));
        }

        public Destination destination(String kind) {
            return new Destination(kind, partner + ":" + key);
        }
    }

    public static Optional<String> fromPartner(Message message) {
        return message.origin().kind().equals(KIND)
                ? Optional.of(message.origin().account())
                : Optional.empty();
    }

    /** Returns the partner that the message is routed to, with the number that it goes to there. */
    public static Optional<At> toPartner(Message message) {
        return message.destination().is(KIND) ? Optional.of(At.of(message.destination())) : Optional.empty();
    }

    /** Returns the id under which a partner relayed the message here. */
    public static Optional<MessageId> theirId(Message message) {
        return message.attribute(THEIR_ID).map(MessageId::parse);
    }

    public static Message withTheirId(Message message, MessageId id) {
        return message.withAttribute(THEIR_ID, id.toString());
    }

    /** Returns the ids under which the parts go to a partner. */
    public static List<MessageId> ids(Message message) {
        return message.attribute(IDS).stream()
                .flatMap(ids -> Stream.of(ids.split(",")))
                .map(MessageId::parse)
                .toList();
    }

    public static Message withIds(Message message, List<MessageId> ids) {
        return message.withAttribute(IDS, ids.stream().map(MessageId::toString).collect(Collectors.joining(",")));
    }

    /** Returns what the partner has reported of one part of several. */
    public static Optional<Outcome.State> reported(Message message, MessageId part) {
        return message.attribute(STATE_OF + part).map(Outcome.State::valueOf);
    }

    public static Message withReported(Message message, MessageId part, Outcome.State state) {
        return message.withAttribute(STATE_OF + part, state.name());
    }

    /** Returns a final state as the partner hears it. A report has no word for a message that was withdrawn. */
    public static Outcome.State asReported(Outcome.State state) {
        return state == Outcome.State.CANCELLED || state == Outcome.State.REPLACED
                ? Outcome.State.UNDELIVERABLE
                : state;
    }
}
