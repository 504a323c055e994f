package org.signalbox.tools.trace.tcap;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.signalbox.tools.trace.wire.Bytes;
import org.signalbox.tools.trace.wire.Malformed;

/**
 * One element of X.690's basic encoding, in any length form.
 *
 * @param tag the identifier octets, so that 0x30 is a SEQUENCE
 * @param end where the next element starts
 */
record Ber(int tag, Bytes value, int end) {
    static final int INTEGER = 0x02;
    static final int OCTETS = 0x04;
    static final int NULL = 0x05;
    static final int OID = 0x06;
    static final int ENUMERATED = 0x0A;
    static final int SEQUENCE = 0x30;
    static final int INDEFINITE = 0x80;
    private static final int DEEPEST = 32;

    static Ber read(Bytes in, int at) {
        return read(in, at, 0);
    }

    private static Ber read(Bytes in, int from, int depth) {
        int at = from;
        int tag = in.u8(at++);
        if ((tag & 0x1F) == 0x1F) {
            do {
                tag = tag << 8 | in.u8(at++);
            } while ((tag & 0x80) != 0);
        }
        int length = in.u8(at++);
        if (length == INDEFINITE) {
            if (depth == DEEPEST) {
                throw new Malformed("BER is nested more than 32 deep");
            }
            int end = at;
            while (in.u16(end) != 0) {
                end = read(in, end, depth + 1).end;
            }
            return new Ber(tag, in.slice(at, end - at), end + 2);
        }
        if (length > INDEFINITE) {
            int octets = length - INDEFINITE;
            length = 0;
            for (int i = 0; i < octets; i++) {
                length = Math.min(length << 8 | in.u8(at++), 1 << 22);
            }
        }
        return new Ber(tag, in.slice(at, length), at + length);
    }

    List<Ber> children() {
        List<Ber> children = new ArrayList<>(4);
        int at = 0;
        while (at < value.size()) {
            Ber child = read(value, at);
            children.add(child);
            at = child.end;
        }
        return children;
    }

    /** Follows the first child with each tag in turn. */
    @Nullable
    Ber find(int... path) {
        Ber found = this;
        for (int wanted : path) {
            Bytes within = found.value;
            int at = 0;
            do {
                if (at == within.size()) {
                    return null;
                }
                found = read(within, at);
                at = found.end;
            } while (found.tag != wanted);
        }
        return found;
    }

    int integer() {
        if (value.size() == 0 || value.size() > 4) {
            throw new Malformed("a BER integer does not have 1 to 4 octets");
        }
        int number = (byte) value.u8(0);
        for (int i = 1; i < value.size(); i++) {
            number = number << 8 | value.u8(i);
        }
        return number;
    }

    String oid() {
        StringBuilder text = new StringBuilder();
        long arc = 0;
        for (int i = 0; i < value.size(); i++) {
            arc = arc << 7 | (value.u8(i) & 0x7F);
            if (value.u8(i) < 0x80) {
                if (text.isEmpty()) {
                    long first = Math.min(arc / 40, 2);
                    text.append(first);
                    arc -= first * 40;
                }
                text.append('.').append(arc);
                arc = 0;
            }
        }
        return text.toString();
    }
}
