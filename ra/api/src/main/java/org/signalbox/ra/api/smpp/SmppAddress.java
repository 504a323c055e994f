package org.signalbox.ra.api.smpp;

import java.util.Optional;
import org.signalbox.sms.Address;

/** An address as it is on the wire. */
public record SmppAddress(int ton, int npi, String value) {
    public static final SmppAddress NONE = new SmppAddress(0, 0, "");

    /** SMPP's addresses are ASCII, so any other character of a name becomes a question mark. */
    public static SmppAddress of(Address address) {
        return new SmppAddress(address.type(), address.plan(), address.value().replaceAll("[^ -~]", "?"));
    }

    /** Takes a plus sign as international and letters as a name, whatever the type says, as clients expect. */
    public Optional<Address> toAddress() {
        if (value.isEmpty() || !value.chars().allMatch(c -> c >= ' ' && c <= '~')) {
            return Optional.empty();
        }
        try {
            boolean digits = value.chars().allMatch(Character::isDigit);
            if (ton == Address.ALPHANUMERIC) {
                return Optional.of(Address.name(value));
            }
            return Optional.of(
                    digits ? new Address(ton, npi == 0 ? Address.PLAN_E164 : npi, value) : Address.parse(value));
        } catch (IllegalArgumentException notAnAddress) {
            return Optional.empty();
        }
    }
}
