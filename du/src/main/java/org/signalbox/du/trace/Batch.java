package org.signalbox.du.trace;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.signalbox.sms.Octets;

/** Whole packet blocks, and how many records were lost before them. */
record Batch(long lost, int records, Octets blocks) {
    private static final int HEADER = 20;

    /** Encodes it for another node. {@code position} counts all records so far, so that a lost batch shows. */
    byte[] encode(long position) {
        return ByteBuffer.allocate(HEADER + blocks.size())
                .putLong(position)
                .putLong(lost)
                .putInt(records)
                .put(blocks.toArray())
                .array();
    }

    static long position(byte[] encoded) {
        return ByteBuffer.wrap(encoded).getLong();
    }

    static Batch decode(byte[] encoded, long missed) {
        ByteBuffer header = ByteBuffer.wrap(encoded);
        return new Batch(
                header.getLong(8) + missed,
                header.getInt(16),
                Octets.of(Arrays.copyOfRange(encoded, HEADER, encoded.length)));
    }

    long span() {
        return lost + records;
    }
}
