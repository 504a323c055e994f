package org.signalbox.sbb.profiles;

import java.util.Optional;
import org.signalbox.ra.api.mail.MailAddress;
import org.signalbox.ra.api.path.Destination;
import org.signalbox.sms.Msisdn;

/** Where a message is forwarded or copied: {@code 99911000004}, {@code ada@example.org} or {@code fax/99912345678}. */
public record Target(Destination destination) {
    static final String MAIL = "mail";
    static final String GATEWAY = "gateway";
    static final String GATEWAY_NAME = "[a-z][a-z0-9-]{0,31}";

    public static Target parse(String text) {
        if (text.contains("@")) {
            return new Target(new Destination(MAIL, MailAddress.parse(text).text()));
        }
        if (text.matches(GATEWAY_NAME + "/\\+?\\d{1,15}")) {
            return new Target(new Destination(GATEWAY, text.replace("+", "")));
        }
        if (text.matches("\\+?[1-9]\\d{6,14}")) {
            return new Target(Destination.mobile(Msisdn.parse(text)));
        }
        throw new IllegalArgumentException(
                "expected an international number, an e-mail address, or a gateway and a number such as fax/99912345678");
    }

    Optional<Msisdn> mobile() {
        return destination.is(Destination.MOBILE) ? Optional.of(new Msisdn(destination.id())) : Optional.empty();
    }

    /** Returns the name of a gateway target's gateway. */
    String gateway() {
        return destination.id().substring(0, Math.max(0, destination.id().indexOf('/')));
    }

    /** Returns the number of a gateway target. */
    String number() {
        return destination.id().substring(destination.id().indexOf('/') + 1);
    }

    @Override
    public String toString() {
        return destination.id();
    }
}
