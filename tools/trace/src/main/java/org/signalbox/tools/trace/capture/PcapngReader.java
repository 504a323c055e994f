package org.signalbox.tools.trace.capture;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The block format: any number of sections, each with its own byte order and interfaces. */
final class PcapngReader implements FrameSource {
    static final int SECTION = 0x0A0D0D0A;
    static final int BYTE_ORDER = 0x1A2B3C4D;
    static final int INTERFACE = 1;
    static final int ENHANCED_PACKET = 6;
    static final int TIME_RESOLUTION = 9;
    private static final int OLD_PACKET = 2;
    private static final int SIMPLE_PACKET = 3;
    private static final int STATISTICS = 5;
    private static final int TIME_OFFSET = 14;
    private static final int INTERFACE_DROPS = 5;
    private static final int SYSTEM_DROPS = 7;
    private static final int MOST_INTERFACES = 65_536;
    private static final long LAST_SECOND = 0xFFFF_FFFFL;

    private final CaptureInput in;
    private final int source;
    private final Notices notices;
    private final List<Port> ports = new ArrayList<>();
    private ByteOrder order = ByteOrder.BIG_ENDIAN;
    private long lastTime;

    private static final class Port {
        int linkType;
        long ticksPerSecond = 1_000_000;
        long offset;
        long drops;
    }

    PcapngReader(CaptureInput in, int source, Notices notices) throws IOException {
        this.in = in;
        this.source = source;
        this.notices = notices;
        readBlock();
    }

    @Override
    public @Nullable Frame next() throws IOException {
        while (!in.atEnd()) {
            Frame frame = readBlock();
            if (frame != null) {
                return frame;
            }
        }
        return null;
    }

    private @Nullable Frame readBlock() throws IOException {
        ByteBuffer header = in.read(8, order);
        int type = header.getInt(0);
        if (type == SECTION) {
            startSection();
        }
        int length = header.order(order).getInt(4);
        int read = type == SECTION ? 12 : 8;
        if (length < read + 4 || length > CaptureInput.MOST_OCTETS || length % 4 != 0) {
            throw new CaptureException("a block claims " + Integer.toUnsignedString(length) + " octets");
        }
        ByteBuffer body = in.read(length - read, order);
        if (body.getInt(body.limit() - 4) != length) {
            throw new CaptureException("the two lengths of a block differ");
        }
        body.limit(body.limit() - 4);
        try {
            switch (type) {
                case INTERFACE -> addPort(body);
                case STATISTICS -> countDrops(body);
                case ENHANCED_PACKET -> {
                    return packet(body.getInt(0), body);
                }
                case OLD_PACKET -> {
                    return packet(body.getShort(0) & 0xFFFF, body);
                }
                case SIMPLE_PACKET -> {
                    return frame(0, body, 4, Math.min(body.getInt(0), body.limit() - 4), body.getInt(0));
                }
                default -> {
                    return null;
                }
            }
            return null;
        } catch (IndexOutOfBoundsException e) {
            throw new CaptureException("a block is shorter than its contents");
        }
    }

    private void startSection() throws IOException {
        int magic = in.read(4, ByteOrder.BIG_ENDIAN).getInt(0);
        if (magic != BYTE_ORDER && magic != Integer.reverseBytes(BYTE_ORDER)) {
            throw new CaptureException("a section has no byte-order mark");
        }
        order = magic == BYTE_ORDER ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        ports.clear();
    }

    private void addPort(ByteBuffer body) throws CaptureException {
        if (ports.size() == MOST_INTERFACES) {
            throw new CaptureException("a section has more than 65,536 interfaces");
        }
        Port port = new Port();
        port.linkType = body.getShort(0) & 0xFFFF;
        int at = option(body, 8, TIME_RESOLUTION);
        if (at >= 0) {
            int resolution = body.get(at);
            port.ticksPerSecond = (long) Math.pow(resolution < 0 ? 2 : 10, resolution & 0x7F);
        }
        port.offset = longOption(body, 8, TIME_OFFSET);
        ports.add(port);
    }

    private void countDrops(ByteBuffer body) throws CaptureException {
        Port port = port(body.getInt(0));
        long drops = longOption(body, 12, INTERFACE_DROPS) + longOption(body, 12, SYSTEM_DROPS);
        if (drops > port.drops) {
            notices.lost(drops - port.drops);
            port.drops = drops;
        }
    }

    private Frame packet(int index, ByteBuffer body) throws CaptureException {
        Port port = port(index);
        long ticks = (long) body.getInt(4) << 32 | Integer.toUnsignedLong(body.getInt(8));
        long seconds = Long.divideUnsigned(ticks, port.ticksPerSecond) + port.offset;
        long fraction = Math.round(Long.remainderUnsigned(ticks, port.ticksPerSecond) * (1e9 / port.ticksPerSecond));
        lastTime = Math.max(0, Math.min(seconds, LAST_SECOND)) * Frame.SECOND + fraction;
        return frame(index, body, 20, body.getInt(12), body.getInt(16));
    }

    private Frame frame(int index, ByteBuffer body, int at, int length, int wireLength) throws CaptureException {
        Objects.checkFromIndexSize(at, length, body.limit());
        byte[] bytes = new byte[length];
        body.get(at, bytes);
        return new Frame(lastTime, source + index, port(index).linkType, bytes, wireLength);
    }

    private Port port(int index) throws CaptureException {
        if (index < 0 || index >= ports.size()) {
            throw new CaptureException("a block names an interface that was not described");
        }
        return ports.get(index);
    }

    private static long longOption(ByteBuffer body, int from, int code) {
        int at = option(body, from, code);
        return at < 0 ? 0 : body.getLong(at);
    }

    /** Returns where the option's value starts, or -1. */
    private static int option(ByteBuffer body, int from, int code) {
        int at = from;
        while (at + 4 <= body.limit() && body.getShort(at) != 0) {
            if (body.getShort(at) == code) {
                return at + 4;
            }
            at += 4 + (((body.getShort(at + 2) & 0xFFFF) + 3) & ~3);
        }
        return -1;
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
