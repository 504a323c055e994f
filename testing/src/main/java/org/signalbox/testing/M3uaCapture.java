package org.signalbox.testing;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;

/** Collects M3UA messages and saves them as Wireshark's "exported PDU" capture. Safe on any thread. */
public final class M3uaCapture {
    private static final int LINKTYPE_EXPORTED_PDU = 252;
    // Tag 12 names the dissector, and tag 0 ends the tags.
    private static final byte[] TAGS = {0, 12, 0, 4, 'm', '3', 'u', 'a', 0, 0, 0, 0};

    private final ByteArrayOutputStream file = new ByteArrayOutputStream();

    public M3uaCapture() {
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
        int length = TAGS.length + m3ua.length;
        file.writeBytes(ByteBuffer.allocate(16 + length)
                .putInt((int) time.getEpochSecond())
                .putInt(time.getNano() / 1000)
                .putInt(length)
                .putInt(length)
                .put(TAGS)
                .put(m3ua)
                .array());
    }

    public Path save(Path path) throws IOException {
        return Files.write(path, file.toByteArray());
    }
}
