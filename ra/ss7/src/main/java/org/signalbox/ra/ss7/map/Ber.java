package org.signalbox.ra.ss7.map;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One BER element (X.690). Unlike jSS7's reader, it checks every length against the bytes that are there before it
 * allocates. The tag is the first identifier octet, with a tag number above 30 in the higher bits.
 */
public final class Ber {
    public static final int BOOLEAN = 0x01;
    public static final int INTEGER = 0x02;
    public static final int OCTET_STRING = 0x04;
    public static final int NULL = 0x05;
    public static final int OID = 0x06;
    public static final int ENUMERATED = 0x0A;
    public static final int SEQUENCE = 0x30;
    public static final int CONSTRUCTED = 0x20;

    private static final int LONG_TAG = 0x1F;
    private static final int INDEFINITE = 0x80;
    private static final int DEEPEST = 32;

    private final int tag;
    private final byte[] bytes;
    private final int from;
    private final int to;

    private Ber(int tag, byte[] bytes, int from, int to) {
        this.tag = tag;
        this.bytes = bytes;
        this.from = from;
        this.to = to;
    }

    public static Ber of(int tag, byte[] content) {
        return new Ber(tag, content, 0, content.length);
    }

    public static Ber of(int tag, Ber... fields) {
        return of(tag, Arrays.asList(fields));
    }

    public static Ber of(int tag, List<Ber> fields) {
        int size = 0;
        for (Ber field : fields) {
            size += field.size();
        }
        byte[] content = new byte[size];
        int at = 0;
        for (Ber field : fields) {
            at = field.write(content, at);
        }
        return of(tag, content);
    }

    public static Ber integer(int tag, int value) {
        return of(tag, BigInteger.valueOf(value).toByteArray());
    }

    /** Reads the first element, and ignores any padding after it. */
    public static Ber parse(byte[] bytes) throws MalformedException {
        return new Reader(bytes, 0, bytes.length).next(0);
    }

    public int tag() {
        return tag;
    }

    int length() {
        return to - from;
    }

    public byte[] content() {
        return Arrays.copyOfRange(bytes, from, to);
    }

    public int intValue() throws MalformedException {
        if (length() < 1 || length() > Integer.BYTES) {
            throw new MalformedException("an integer has " + length() + " octets");
        }
        int value = bytes[from];
        for (int at = from + 1; at < to; at++) {
            value = (value << 8) | (bytes[at] & 0xFF);
        }
        return value;
    }

    public List<Ber> fields() throws MalformedException {
        if ((tag & CONSTRUCTED) == 0) {
            throw new MalformedException("an element is primitive where fields are expected");
        }
        List<Ber> fields = new ArrayList<>();
        Reader reader = new Reader(bytes, from, to);
        while (reader.at < to) {
            fields.add(reader.next(0));
        }
        return fields;
    }

    /** Returns the first field with the tag, of those from the given position on. */
    public @Nullable Ber field(int wanted, int firstPosition) throws MalformedException {
        List<Ber> fields = fields();
        for (int i = firstPosition; i < fields.size(); i++) {
            if (fields.get(i).tag == wanted) {
                return fields.get(i);
            }
        }
        return null;
    }

    /** Returns this constructed element with one more field at its end. */
    Ber plus(Ber field) {
        byte[] content = new byte[length() + field.size()];
        System.arraycopy(bytes, from, content, 0, length());
        field.write(content, length());
        return of(tag, content);
    }

    /** Returns the size of the whole element. */
    int size() {
        int lengthOctets = length() < 0x80 ? 1 : length() < 0x100 ? 2 : 3;
        return (tag > 0xFF ? 2 : 1) + lengthOctets + length();
    }

    public byte[] encode() {
        byte[] encoded = new byte[size()];
        write(encoded, 0);
        return encoded;
    }

    private int write(byte[] out, int start) {
        int at = start;
        out[at++] = (byte) tag;
        if (tag > 0xFF) {
            out[at++] = (byte) (tag >> 8);
        }
        if (length() >= 0x100) {
            out[at++] = (byte) 0x82;
            out[at++] = (byte) (length() >> 8);
        } else if (length() >= 0x80) {
            out[at++] = (byte) 0x81;
        }
        out[at++] = (byte) length();
        System.arraycopy(bytes, from, out, at, length());
        return at + length();
    }

    private static final class Reader {
        private final byte[] bytes;
        private final int limit;
        private int at;

        Reader(byte[] bytes, int from, int limit) {
            this.bytes = bytes;
            this.at = from;
            this.limit = limit;
        }

        Ber next(int depth) throws MalformedException {
            int tag = tag();
            int first = octet();
            if (first == INDEFINITE) {
                return untilEndOfContents(tag, depth);
            }
            int length = first < 0x80 ? first : 0;
            for (int left = first - 0x80; left > 0 && length <= limit; left--) {
                length = length << 8 | octet();
            }
            if (length > limit - at) {
                throw new MalformedException("an element is longer than what holds it");
            }
            at += length;
            return new Ber(tag, bytes, at - length, at);
        }

        private int tag() throws MalformedException {
            int first = octet();
            if ((first & LONG_TAG) != LONG_TAG) {
                return first;
            }
            int number = octet();
            if (number < LONG_TAG) {
                throw new MalformedException("a low tag number is in the long form");
            }
            // No field that is read has a number above 127, so all of those may share one tag.
            int last = number;
            while (last >= 0x80) {
                last = octet();
            }
            return Math.min(number, 0x7F) << 8 | first;
        }

        private Ber untilEndOfContents(int tag, int depth) throws MalformedException {
            if ((tag & CONSTRUCTED) == 0 || depth == DEEPEST) {
                throw new MalformedException("an indefinite length is primitive or nested too deeply");
            }
            int start = at;
            while (limit - at < 2 || bytes[at] != 0 || bytes[at + 1] != 0) {
                next(depth + 1);
            }
            at += 2;
            return new Ber(tag, bytes, start, at - 2);
        }

        private int octet() throws MalformedException {
            if (at >= limit) {
                throw new MalformedException("an element is cut short");
            }
            return bytes[at++] & 0xFF;
        }
    }
}
