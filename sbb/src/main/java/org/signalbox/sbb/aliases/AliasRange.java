package org.signalbox.sbb.aliases;

import org.signalbox.sms.Address;
import org.signalbox.sms.Msisdn;
import org.signalbox.sms.NumberPattern;

/** The numbers that aliases have: the prefix, the end of the subscriber's own number, and an index. */
record AliasRange(String prefix, int subscriberDigits, int indexDigits) {
    int size() {
        return Integer.parseInt("9".repeat(indexDigits)) + 1;
    }

    Msisdn number(Msisdn subscriber, int index) {
        return new Msisdn(
                prefix + last(subscriber.digits(), subscriberDigits) + last(Integer.toString(index), indexDigits));
    }

    /** Tells whether the address could be anybody's alias. */
    boolean contains(Address address) {
        return address.value().startsWith(prefix)
                && address.value().length() == prefix.length() + subscriberDigits + indexDigits
                && address.msisdn().isPresent();
    }

    boolean isFor(Msisdn subscriber, Msisdn number) {
        return contains(Address.of(number))
                && number.digits().startsWith(prefix + last(subscriber.digits(), subscriberDigits));
    }

    boolean overlaps(NumberPattern numbers) {
        // The alias that comes closest to the pattern has the pattern's own digits after the prefix.
        int length = prefix.length() + subscriberDigits + indexDigits;
        String digits = numbers.pattern().replaceAll("\\D", "0") + "0".repeat(length);
        return numbers.matches(prefix + digits.substring(prefix.length(), length));
    }

    private static String last(String digits, int count) {
        return ("0".repeat(count) + digits).substring(digits.length());
    }
}
