package org.signalbox.sms.text;

import java.nio.charset.StandardCharsets;
import java.util.Optional;
import org.signalbox.sms.Octets;

/** A USSD string with its cell-broadcast coding scheme (TS 23.038 5 and 6.1.2.3). */
public record UssdString(int dcs, Octets octets) {
    public static final int MOST_OCTETS = 160;
    private static final int DCS_GSM7 = 0x0F;
    private static final int DCS_UCS2 = 0x48;
    private static final int DCS_UCS2_WITH_LANGUAGE = 0x11;

    public UssdString {
        if (octets.size() > MOST_OCTETS) {
            throw new IllegalArgumentException("a USSD string holds 182 GSM characters, or 80 of UCS-2");
        }
    }

    public static boolean fits(String text) {
        return encode(text).length <= MOST_OCTETS;
    }

    public static UssdString of(String text) {
        return new UssdString(Gsm7.fits(text) ? DCS_GSM7 : DCS_UCS2, Octets.of(encode(text)));
    }
    /** Returns the text, unless the coding is binary or compressed. */
    public Optional<String> text() {
        return switch (alphabet()) {
            case GSM7 -> {
                String text = Gsm7.text(Gsm7.unpack(octets, 0, octets.size() * 8 / 7));
                yield Optional.of(
                        octets.size() % 7 == 0 && text.endsWith("\r") ? text.substring(0, text.length() - 1) : text);
            }
            case UCS2 -> {
                int start = dcs == DCS_UCS2_WITH_LANGUAGE ? Math.min(2, octets.size()) : 0;
                yield Optional.of(new String(octets.slice(start, octets.size()).toArray(), StandardCharsets.UTF_16BE));
            }
            default -> Optional.empty();
        };
    }

    private Alphabet alphabet() {
        if (dcs == DCS_UCS2_WITH_LANGUAGE) {
            return Alphabet.UCS2;
        }
        return switch (dcs >> 4) {
            case 0x4, 0x5, 0x6, 0x7, 0xF -> Alphabet.of(dcs);
            case 0x9 -> Alphabet.of(dcs & 0x0C);
            default -> Alphabet.GSM7;
        };
    }

    private static byte[] encode(String text) {
        if (!Gsm7.fits(text)) {
            return text.getBytes(StandardCharsets.UTF_16BE);
        }
        int septets = Gsm7.septets(text).length;
        // Seven spare bits would read as "@", and a wanted CR on an octet boundary would read as padding.
        boolean padded = septets % 8 == 7 || (septets % 8 == 0 && text.endsWith("\r"));
        return Gsm7.pack(Gsm7.septets(padded ? text + "\r" : text), 0);
    }
    /** Leaves the content out, so that it never reaches a log. */
    @Override
    public String toString() {
        return "UssdString[dcs=" + dcs + ", octets=" + octets.size() + "]";
    }
}
