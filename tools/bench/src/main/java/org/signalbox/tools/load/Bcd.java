package org.signalbox.tools.load;

/** Digits as MAP, SCCP and TPDUs pack them: two to an octet, the first in the low half. */
final class Bcd {
    static final byte INTERNATIONAL = (byte) 0x91;

    private Bcd() {}

    /** Packs the digits after {@code room} octets that are left for the caller. */
    static byte[] pack(String digits, int room, int filler) {
        byte[] packed = new byte[room + (digits.length() + 1) / 2];
        for (int i = 0; i < digits.length(); i += 2) {
            int high = i + 1 < digits.length() ? digits.charAt(i + 1) - '0' : filler;
            packed[room + i / 2] = (byte) (high << 4 | (digits.charAt(i) - '0'));
        }
        return packed;
    }

    /** Returns MAP's AddressString for an international number. */
    static byte[] address(String digits) {
        byte[] address = pack(digits, 1, 0xF);
        address[0] = INTERNATIONAL;
        return address;
    }

    static long unpack(byte[] packed, int from) {
        long number = 0;
        for (int half = 2 * from; half < 2 * packed.length; half++) {
            int digit = packed[half / 2] >> (half % 2 * 4) & 0xF;
            number = digit > 9 ? number : number * 10 + digit;
        }
        return number;
    }
}
