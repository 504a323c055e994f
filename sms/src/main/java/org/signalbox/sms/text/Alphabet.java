package org.signalbox.sms.text;

/** What a data coding scheme says about the user data (TS 23.038 4). */
public enum Alphabet {
    GSM7,
    BINARY,
    UCS2,
    /** Counted in octets, and unreadable without TS 23.042. */
    COMPRESSED;

    /** Reserved codings count as the default alphabet, as the standard requires. */
    public static Alphabet of(int dcs) {
        if (dcs < 0x80) {
            if ((dcs & 0x20) != 0) {
                return COMPRESSED;
            }
            return switch (dcs & 0x0C) {
                case 0x04 -> BINARY;
                case 0x08 -> UCS2;
                default -> GSM7;
            };
        }
        if (dcs >= 0xF0) {
            return (dcs & 0x04) == 0 ? GSM7 : BINARY;
        }
        return dcs >= 0xE0 ? UCS2 : GSM7;
    }
}
