package org.signalbox.tools.trace.capture;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** A buffer over a stream that never waits for more than it was asked for, so that pipes work. */
final class CaptureInput {
    /** The limit on a frame or a block. Wireshark's own limit on a frame is 256 KiB. */
    static final int MOST_OCTETS = 16 << 20;

    private final InputStream in;
    private final byte[] buffer = new byte[1 << 16];
    private int position;
    private int limit;

    CaptureInput(InputStream in) {
        this.in = in;
    }

    boolean atEnd() throws IOException {
        while (position == limit) {
            int count = in.read(buffer);
            if (count < 0) {
                return true;
            }
            position = 0;
            limit = count;
        }
        return false;
    }

    byte[] read(int count) throws IOException {
        byte[] bytes = new byte[count];
        int filled = 0;
        while (filled < count) {
            if (atEnd()) {
                throw new EOFException();
            }
            int piece = Math.min(count - filled, limit - position);
            System.arraycopy(buffer, position, bytes, filled, piece);
            position += piece;
            filled += piece;
        }
        return bytes;
    }

    ByteBuffer read(int count, ByteOrder order) throws IOException {
        return ByteBuffer.wrap(read(count)).order(order);
    }

    void close() throws IOException {
        in.close();
    }
}
