package org.signalbox.ra.ss7.link;

import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;
import org.mobicents.protocols.ss7.indicator.NatureOfAddress;
import org.mobicents.protocols.ss7.indicator.NumberingPlan;
import org.mobicents.protocols.ss7.sccp.parameter.GlobalTitle0100;
import org.mobicents.protocols.ss7.sccp.parameter.SccpAddress;
import org.signalbox.ra.api.map.SccpParty;

/**
 * The one form of ITU address that nearly all traffic has: a subsystem and an international E.164 title to route on. It
 * is read and written here in a fraction of the time that jSS7 takes. Each method gives null for any other form.
 */
final class UsualAddress {
    private static final int INDICATOR = 0x12;
    private static final int E164_ODD = 0x11;
    private static final int E164_EVEN = 0x12;
    private static final int INTERNATIONAL = 4;
    private static final int HEADER = 5;
    private static final int MOST_DIGITS = 16;

    private UsualAddress() {}

    static byte @Nullable [] encode(SccpAddress address) {
        if (!(address.getGlobalTitle() instanceof GlobalTitle0100 title)
                || !SccpAddresses.isRoutedOnTitle(address)
                || !address.getAddressIndicator().isSSNPresent()
                || title.getNumberingPlan() != NumberingPlan.ISDN_TELEPHONY
                || title.getNatureOfAddress() != NatureOfAddress.INTERNATIONAL) {
            return null;
        }
        String digits = title.getDigits();
        int scheme = digits.length() % 2 == 0 ? E164_EVEN : E164_ODD;
        if (digits.isEmpty()
                || digits.length() > MOST_DIGITS
                || title.getEncodingScheme().getSchemeCode() != (scheme & 0xF)) {
            return null;
        }
        byte[] octets = new byte[HEADER + (digits.length() + 1) / 2];
        octets[0] = INDICATOR;
        octets[1] = (byte) address.getSubsystemNumber();
        octets[2] = (byte) title.getTranslationType();
        octets[3] = (byte) scheme;
        octets[4] = INTERNATIONAL;
        for (int i = 0; i < digits.length(); i++) {
            int digit = digits.charAt(i) - '0';
            if (digit < 0 || digit > 9) {
                return null;
            }
            octets[HEADER + i / 2] |= (byte) (digit << (i % 2 * 4));
        }
        return octets;
    }

    static @Nullable SccpAddress decode(byte[] octets) {
        if (octets.length <= HEADER
                || octets[0] != INDICATOR
                || octets[1] == 0
                || (octets[3] != E164_ODD && octets[3] != E164_EVEN)
                || octets[4] != INTERNATIONAL) {
            return null;
        }
        byte[] digits = new byte[2 * (octets.length - HEADER) - (octets[3] == E164_ODD ? 1 : 0)];
        for (int i = 0; i < digits.length; i++) {
            int digit = (octets[HEADER + i / 2] >> (i % 2 * 4)) & 0xF;
            if (digit > 9) {
                return null;
            }
            digits[i] = (byte) ('0' + digit);
        }
        return SccpAddresses.of(new SccpParty(
                new String(digits, StandardCharsets.ISO_8859_1),
                octets[1] & 0xFF,
                octets[2] & 0xFF,
                SccpParty.Plan.E164));
    }
}
