package org.signalbox.ra.ss7.map;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.signalbox.sms.Octets;

/**
 * The type and transaction ids of a TCAP message. They are read without trusting the outer length, because the message
 * may be damaged, or be the first segment of one that the network returned.
 */
record TcapHeader(
        int type, @Nullable Octets origin, @Nullable Octets destination) {
    static final int UNIDIRECTIONAL = 0x61;
    static final int BEGIN = 0x62;
    static final int END = 0x64;
    static final int CONTINUE = 0x65;
    static final int ABORT = 0x67;
    static final int ORIGIN_ID = 0x48;
    static final int DESTINATION_ID = 0x49;

    static TcapHeader of(byte[] data) {
        if (data.length < 2) {
            return new TcapHeader(0, null, null);
        }
        Octets origin = null;
        Octets destination = null;
        int at = 2 + lengthOctets(data[1]);
        for (int tag = ORIGIN_ID; tag <= DESTINATION_ID; tag++) {
            if (at + 1 >= data.length || data[at] != tag) {
                continue;
            }
            int start = at + 2 + lengthOctets(data[at + 1]);
            int length = start <= data.length ? data[start - 1] : 0;
            if (length < 1 || length > Integer.BYTES || start + length > data.length) {
                break;
            }
            at = start + length;
            Octets id = Octets.of(Arrays.copyOfRange(data, start, at));
            if (tag == ORIGIN_ID) {
                origin = id;
            } else {
                destination = id;
            }
        }
        return new TcapHeader(data[0] & 0xFF, origin, destination);
    }

    private static int lengthOctets(byte first) {
        return first < 0 ? first & 0x7F : 0;
    }

    static long number(Octets id) {
        long number = 0;
        for (int i = 0; i < id.size(); i++) {
            number = number << 8 | id.get(i);
        }
        return number;
    }

    boolean isKnownType() {
        return type == BEGIN || type == END || type == CONTINUE || type == ABORT;
    }
}
