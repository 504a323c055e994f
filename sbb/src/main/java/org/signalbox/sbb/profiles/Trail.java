package org.signalbox.sbb.profiles;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.signalbox.ra.api.path.Message;
import org.signalbox.sms.Msisdn;

/** The numbers that a message has been forwarded by, as its attributes tell them. */
final class Trail {
    /** Those of this network, with commas between. Between centres only the last one and the count travel. */
    private static final String VIA = "profiles.via";

    private static final List<String> NAMES = List.of(Message.FORWARD_COUNT, Message.FORWARDED_BY, VIA);

    private Trail() {}

    static int count(Message message) {
        return message.attribute(Message.FORWARD_COUNT).map(Integer::parseInt).orElse(0);
    }

    static Optional<Msisdn> last(Message message) {
        return message.attribute(Message.FORWARDED_BY).filter(Msisdn::isValid).map(Msisdn::new);
    }

    static String via(Message message) {
        return message.attribute(VIA)
                .or(() -> message.attribute(Message.FORWARDED_BY))
                .orElse("");
    }

    static boolean hasPassed(Message message, Msisdn number) {
        return List.of(via(message).split(",", -1)).contains(number.digits());
    }

    static Message extended(Message message, Msisdn by) {
        String via = via(message);
        return message.withAttribute(Message.FORWARD_COUNT, Integer.toString(count(message) + 1))
                .withAttribute(Message.FORWARDED_BY, by.digits())
                .withAttribute(VIA, via.isEmpty() ? by.digits() : via + "," + by);
    }

    /** Gives a message the trail of another. */
    static Message shared(Message from, Message to) {
        Map<String, String> attributes = new HashMap<>(to.attributes());
        NAMES.forEach(name -> from.attribute(name).ifPresent(value -> attributes.put(name, value)));
        return to.withAttributes(attributes);
    }
}
