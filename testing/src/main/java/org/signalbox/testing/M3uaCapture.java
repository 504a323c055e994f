package org.signalbox.testing;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;

/** Collects M3UA messages and saves them as Wireshark's "exported PDU" capture. Safe on any thread. */
public final class M3uaCapture {
    private static final int LINKTYPE_EXPORTED_PDU = 252;

    private final ByteArrayOutputStream file = new ByteArrayOutputStream();

    private final byte[] tags;

    public M3uaCapture() {
        this("m3ua");
    }

    /** Collects another protocol's messages, for the dissector with this name of up to four letters. */
    public M3uaCapture(String dissector) {
        // Tag 12 names the dissector, and tag 0 ends the tags.
        tags = ByteBuffer.allocate(12)
                .putShort((short) 12)
                .putShort((short) 4)
                .put(dissector.getBytes(StandardCharsets.US_ASCII))
                .array();
        file.writeBytes(ByteBuffer.allocate(24)
                .putInt(0xA1B2C3D4)
                .putShort((short) 2)
                .putShort((short) 4)
                .putLong(0)
                .putInt(65_535)
                .putInt(LINKTYPE_EXPORTED_PDU)
                .array());
    }

    public void add(Instant time, byte[] m3ua) {
        int length = tags.length + m3ua.length;
        file.writeBytes(ByteBuffer.allocate(16 + length)
                .putInt((int) time.getEpochSecond())
                .putInt(time.getNano() / 1000)
                .putInt(length)
                .putInt(length)
                .put(tags)
                .put(m3ua)
                .array());
    }

    public Path save(Path path) throws IOException {
        return Files.write(path, file.toByteArray());
    }
}
