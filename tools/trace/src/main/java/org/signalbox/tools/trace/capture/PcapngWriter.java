package org.signalbox.tools.trace.capture;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;

/** Writes frames unchanged as pcapng, which can hold several link types in one file. */
public final class PcapngWriter implements Closeable {
    private final DataOutputStream out;
    private final Map<Long, Integer> interfaces = new HashMap<>();

    public PcapngWriter(OutputStream stream) throws IOException {
        out = new DataOutputStream(new BufferedOutputStream(stream, 1 << 16));
        block(
                PcapngReader.SECTION,
                ByteBuffer.allocate(16)
                        .putInt(PcapngReader.BYTE_ORDER)
                        .putShort((short) 1)
                        .putShort((short) 0)
                        .putLong(-1));
    }

    public void write(Frame frame) throws IOException {
        long key = (long) frame.source() << 16 | frame.linkType();
        Integer index = interfaces.get(key);
        if (index == null) {
            index = interfaces.size();
            interfaces.put(key, index);
            block(
                    PcapngReader.INTERFACE,
                    ByteBuffer.allocate(20)
                            .putInt(frame.linkType() << 16)
                            .putInt(0)
                            .putShort((short) PcapngReader.TIME_RESOLUTION)
                            .putShort((short) 1)
                            .put((byte) 9));
        }
        int length = frame.bytes().length;
        block(
                PcapngReader.ENHANCED_PACKET,
                ByteBuffer.allocate(20 + ((length + 3) & ~3))
                        .putInt(index)
                        .putLong(frame.time())
                        .putInt(length)
                        .putInt(Math.max(length, frame.wireLength()))
                        .put(frame.bytes()));
    }

    private void block(int type, ByteBuffer body) throws IOException {
        out.writeInt(type);
        out.writeInt(body.capacity() + 12);
        byte[] bytes = new byte[body.capacity()];
        body.get(0, bytes);
        out.write(bytes);
        out.writeInt(body.capacity() + 12);
    }

    @Override
    public void close() throws IOException {
        out.close();
    }
}
