package org.signalbox.tools.trace.capture;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/** The classic format, in either byte order, with micro- or nanosecond times. */
final class PcapReader implements FrameSource {
    private static final int MICROSECONDS = 0xA1B2C3D4;
    private static final int NANOSECONDS = 0xA1B23C4D;
    private static final int MODIFIED = 0xA1B2CD34;
    private final CaptureInput in;
    private final int source;
    private final ByteOrder order;
    private final int nanosPerTick;
    private final int recordHeader;
    private final int linkType;

    PcapReader(CaptureInput in, int source) throws IOException {
        this.in = in;
        this.source = source;
        ByteBuffer header = in.read(24, ByteOrder.BIG_ENDIAN);
        order = isMagic(header.getInt(0)) ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        int magic = header.order(order).getInt(0);
        nanosPerTick = magic == NANOSECONDS ? 1 : 1000;
        recordHeader = magic == MODIFIED ? 24 : 16;
        linkType = header.getInt(20) & 0xFFFF;
    }

    static boolean isMagic(int magic) {
        return magic == MICROSECONDS || magic == NANOSECONDS || magic == MODIFIED;
    }

    @Override
    public @Nullable Frame next() throws IOException {
        if (in.atEnd()) {
            return null;
        }
        ByteBuffer header = in.read(recordHeader, order);
        long length = Integer.toUnsignedLong(header.getInt(8));
        if (length > CaptureInput.MOST_OCTETS) {
            throw new CaptureException("a frame claims " + length + " octets");
        }
        long time = Integer.toUnsignedLong(header.getInt(0)) * Frame.SECOND
                + Integer.toUnsignedLong(header.getInt(4)) * nanosPerTick;
        return new Frame(time, source, linkType, in.read((int) length), header.getInt(12));
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
