package org.signalbox.du.trace;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Instant;

/** The blocks of the stream: pcapng with one interface, whose frames are Wireshark's exported PDUs. */
final class Pcapng {
    private static final int LINKTYPE_EXPORTED_PDU = 252;
    private static final int COMMENT = 1;
    private static final int FLAGS = 2;
    private static final int SYSTEM_DROPS = 7;
    private static final int LONGEST_COMMENT = 200;
    // Tag 12 names the dissector, and tag 0 ends the tags.
    private static final byte[] TAGS = {0, 12, 0, 4, 'm', '3', 'u', 'a', 0, 0, 0, 0};

    private Pcapng() {}

    /** Returns the section header and the interface description. */
    static byte[] start() {
        byte[] section = end(begin(0x0A0D0D0A, 16)
                .putInt(0x1A2B3C4D)
                .putShort((short) 1)
                .putShort((short) 0)
                .putLong(-1));
        byte[] port = end(begin(1, 8).putInt(LINKTYPE_EXPORTED_PDU << 16).putInt(0));
        return ByteBuffer.allocate(section.length + port.length)
                .put(section)
                .put(port)
                .array();
    }

    static byte[] packet(Instant time, String where, boolean outbound, byte[] m3ua) {
        byte[] comment =
                where.substring(0, Math.min(where.length(), LONGEST_COMMENT)).getBytes(StandardCharsets.UTF_8);
        int length = TAGS.length + m3ua.length;
        ByteBuffer block = begin(6, 20 + padded(length) + 8 + 4 + padded(comment.length) + 4)
                .putInt(0)
                .putLong(micros(time))
                .putInt(length)
                .putInt(length)
                .put(TAGS)
                .put(m3ua);
        block.position(padded(block.position()))
                .putShort((short) FLAGS)
                .putShort((short) 4)
                .putInt(outbound ? 2 : 1);
        return end(
                block.putShort((short) COMMENT).putShort((short) comment.length).put(comment));
    }

    /** Returns the interface statistics, with the number of records that the reader has lost so far. */
    static byte[] statistics(Instant time, long lost) {
        return end(begin(5, 28)
                .putInt(0)
                .putLong(micros(time))
                .putShort((short) SYSTEM_DROPS)
                .putShort((short) 8)
                .putLong(lost));
    }

    private static ByteBuffer begin(int type, int body) {
        return ByteBuffer.allocate(body + 12).putInt(type).putInt(body + 12);
    }

    private static byte[] end(ByteBuffer block) {
        byte[] bytes = new byte[block.capacity()];
        block.putInt(bytes.length - 4, bytes.length).get(0, bytes);
        return bytes;
    }

    private static int padded(int length) {
        return (length + 3) & ~3;
    }

    private static long micros(Instant time) {
        return time.getEpochSecond() * 1_000_000 + time.getNano() / 1000;
    }
}
