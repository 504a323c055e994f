package org.signalbox.ra.state.format;

import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Arrays;

/** Writes fields. A number takes seven bits a byte, the lowest first, with the top bit set on all but the last. */
final class FieldWriter {
    private byte[] buffer = new byte[320];
    private int size;

    FieldWriter number(long value) {
        reserve(10);
        long rest = value;
        while ((rest & ~0x7FL) != 0) {
            buffer[size++] = (byte) (rest | 0x80);
            rest >>>= 7;
        }
        buffer[size++] = (byte) rest;
        return this;
    }

    FieldWriter flag(boolean value) {
        return number(value ? 1 : 0);
    }

    FieldWriter time(Instant value) {
        return number(value.toEpochMilli());
    }

    FieldWriter text(String value) {
        return bytes(value.getBytes(StandardCharsets.UTF_8));
    }

    /** Writes text that is often in the {@link Vocabulary}, or all digits. A 1 before those keeps their leading zeros. */
    FieldWriter word(String value) {
        int code = Vocabulary.codeOf(value);
        number(code);
        return switch (code) {
            case Vocabulary.TEXT -> text(value);
            case Vocabulary.DIGITS -> number(withLeadingOne(value));
            default -> this;
        };
    }

    FieldWriter bytes(byte[] value) {
        number(value.length).reserve(value.length);
        System.arraycopy(value, 0, buffer, size, value.length);
        size += value.length;
        return this;
    }

    byte[] toArray() {
        return Arrays.copyOf(buffer, size);
    }

    private void reserve(int more) {
        if (size + more > buffer.length) {
            buffer = Arrays.copyOf(buffer, 2 * (size + more));
        }
    }

    private static long withLeadingOne(String digits) {
        long number = 1;
        for (int i = 0; i < digits.length(); i++) {
            number = 10 * number + digits.charAt(i) - '0';
        }
        return number;
    }
}
