package org.signalbox.sbb.centre.path;

import java.util.HashMap;
import java.util.Map;
import org.signalbox.ra.api.path.Message;
import org.signalbox.ra.api.path.Payload;

/** Remembers which parts of a long message have arrived, so that none is sent twice. */
final class Progress {
    static final String PARTS_DELIVERED = "centre.parts-delivered";

    private Progress() {}

    /** Counts from the message as it was sent, since a result is written again if its commit was in doubt. */
    static Message advanced(Message message, Message sent, int parts) {
        return parts == 0 ? message : message.withAttribute(PARTS_DELIVERED, Integer.toString(delivered(sent) + parts));
    }

    static boolean hasBegun(Message message) {
        return delivered(message) > 0;
    }
    /** Returns the message with only the parts that have yet to arrive. */
    static Message remainder(Message message) {
        if (hasBegun(message) && message.payload() instanceof Payload.Sms sms) {
            int size = sms.parts().size();
            return message.withPayload(new Payload.Sms(
                    sms.protocolId(),
                    sms.replyPath(),
                    sms.parts().subList(Math.min(delivered(message), size - 1), size)));
        }
        return message;
    }

    static Message reset(Message message) {
        Map<String, String> attributes = new HashMap<>(message.attributes());
        return attributes.remove(PARTS_DELIVERED) == null ? message : message.withAttributes(attributes);
    }

    private static int delivered(Message message) {
        return message.attribute(PARTS_DELIVERED).map(Integer::parseInt).orElse(0);
    }
}
