package org.signalbox.sbb.relay;

import java.util.Optional;
import org.signalbox.sms.Address;
import org.signalbox.sms.Octets;

/** MAP's AddressString (TS 29.002 17.7.8): one octet of type and plan, and then the digits in TBCD. */
final class AddressString {
    /** An ISDN-AddressString has nine octets. */
    private static final int MOST_ISDN_DIGITS = 16;

    private static final int MOST_DIGITS = 20;
    private static final int FILLER = 0xF;

    private AddressString() {}

    /** Tells whether the address can be sm-RP-OA. */
    static boolean fits(Address address) {
        return !address.isName()
                && !address.value().isEmpty()
                && address.value().length() <= MOST_ISDN_DIGITS;
    }

    static Octets write(Address address) {
        String digits = address.value();
        byte[] octets = new byte[1 + (digits.length() + 1) / 2];
        octets[0] = (byte) (0x80 | address.type() << 4 | address.plan());
        for (int i = 0; i < digits.length(); i += 2) {
            int high = i + 1 < digits.length() ? Address.SYMBOLS.indexOf(digits.charAt(i + 1)) : FILLER;
            octets[1 + i / 2] = (byte) (high << 4 | Address.SYMBOLS.indexOf(digits.charAt(i)));
        }
        return Octets.of(octets);
    }

    static Optional<Address> read(Octets octets) {
        if (octets.size() < 2 || octets.size() > 1 + MOST_DIGITS / 2) {
            return Optional.empty();
        }
        int type = octets.get(0) >> 4 & 7;
        int count = (octets.size() - 1) * 2 - (octets.get(octets.size() - 1) >> 4 == FILLER ? 1 : 0);
        StringBuilder digits = new StringBuilder();
        for (int i = 0; i < count; i++) {
            int digit = octets.get(1 + i / 2) >> (i % 2 * 4) & 0xF;
            if (digit == FILLER) {
                return Optional.empty();
            }
            digits.append(Address.SYMBOLS.charAt(digit));
        }
        return type == Address.ALPHANUMERIC
                ? Optional.empty()
                : Optional.of(new Address(type, octets.get(0) & 0xF, digits.toString()));
    }
}
