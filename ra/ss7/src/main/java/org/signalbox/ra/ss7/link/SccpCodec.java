package org.signalbox.ra.ss7.link;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;
import org.mobicents.protocols.ss7.sccp.message.SccpMessage;
import org.mobicents.protocols.ss7.sccp.parameter.ReturnCauseValue;
import org.mobicents.protocols.ss7.sccp.parameter.SccpAddress;

/** Reads and writes the connectionless messages of Q.713 section 4, and cuts long ones into segments. */
final class SccpCodec {
    static final int LARGEST_DATA = 2560;
    private static final int UDT_OVERHEAD = 8;
    private static final int XUDT_OVERHEAD = 10;
    private static final int SEGMENT_OVERHEAD = XUDT_OVERHEAD + 7;
    private static final int SEGMENTATION = 0x10;

    private final Variant variant;
    private final IntSupplier references;

    SccpCodec(Variant variant, IntSupplier references) {
        this.variant = variant;
        this.references = references;
    }

    Unitdata decode(Msu msu) throws SccpException {
        byte[] in = msu.payload();
        int type = octet(in, 0);
        boolean plain = type == SccpMessage.MESSAGE_TYPE_UDT || type == SccpMessage.MESSAGE_TYPE_UDTS;
        if (!plain && (type < SccpMessage.MESSAGE_TYPE_XUDT || type > SccpMessage.MESSAGE_TYPE_LUDTS)) {
            throw new SccpException("unsupported-type", ReturnCauseValue.UNQALIFIED, "message type " + type);
        }
        boolean service = type == SccpMessage.MESSAGE_TYPE_UDTS
                || type == SccpMessage.MESSAGE_TYPE_XUDTS
                || type == SccpMessage.MESSAGE_TYPE_LUDTS;
        if (!service && (octet(in, 1) & 0x0F) > 1) {
            throw SccpException.malformed("protocol class " + (octet(in, 1) & 0x0F));
        }
        int width = type >= SccpMessage.MESSAGE_TYPE_LUDT ? 2 : 1;
        int pointers = plain ? 2 : 3;
        SccpAddress called = SccpAddresses.decode(part(in, target(in, pointers, width), 1), variant);
        SccpAddress calling = SccpAddresses.decode(part(in, target(in, pointers + width, width), 1), variant);
        byte[] data = part(in, target(in, pointers + 2 * width, width), width);
        int optional = pointers + 3 * width;
        Unitdata.Segment segment =
                plain || number(in, optional, width) == 0 ? null : segment(in, target(in, optional, width));
        return new Unitdata(
                service,
                octet(in, 1),
                plain ? Unitdata.NO_HOPS : octet(in, 2),
                called,
                SccpAddresses.completed(calling, msu.opc()),
                data,
                segment);
    }

    private static Unitdata.@Nullable Segment segment(byte[] in, int start) throws SccpException {
        for (int at = start; at < in.length && in[at] != 0; at += 2 + octet(in, at + 1)) {
            if (in[at] == SEGMENTATION) {
                byte[] value = part(in, at + 1, 1);
                int flags = octet(value, 0);
                return new Unitdata.Segment(
                        (flags & 0x80) != 0, (flags & 0x40) != 0, flags & 0x0F, number(value, 1, 3));
            }
        }
        return null;
    }

    /** A pointer counts from its own last octet (Q.713 section 2.3). */
    private static int target(byte[] in, int pointer, int width) throws SccpException {
        int distance = number(in, pointer, width);
        if (distance == 0) {
            throw SccpException.malformed("a mandatory part is missing");
        }
        return pointer + width - 1 + distance;
    }

    private static byte[] part(byte[] in, int at, int width) throws SccpException {
        int length = number(in, at, width);
        if (length == 0 || at + width + length > in.length) {
            throw SccpException.malformed("a part is empty or runs past the end");
        }
        return Arrays.copyOfRange(in, at + width, at + width + length);
    }

    private static int number(byte[] in, int at, int width) throws SccpException {
        int value = 0;
        for (int i = 0; i < width; i++) {
            value |= octet(in, at + i) << (8 * i);
        }
        return value;
    }

    private static int octet(byte[] in, int at) throws SccpException {
        if (at >= in.length) {
            throw SccpException.malformed("the message is cut short");
        }
        return in[at] & 0xFF;
    }

    /** Returns how much data one UDT between these parties holds. */
    int capacity(SccpAddress called, SccpAddress calling) throws SccpException {
        return variant.largestPayload()
                - UDT_OVERHEAD
                - SccpAddresses.encode(called, variant).length
                - SccpAddresses.encode(calling, variant).length;
    }

    /** Returns one message, or the segments of Q.714 section 4.1.1.2. */
    List<byte[]> encode(Unitdata message) throws SccpException {
        byte[] called = SccpAddresses.encode(message.called(), variant);
        byte[] calling = SccpAddresses.encode(message.calling(), variant);
        int room = variant.largestPayload() - called.length - calling.length;
        int overhead = message.hops() == Unitdata.NO_HOPS ? UDT_OVERHEAD : XUDT_OVERHEAD;
        int fits = Math.min(255, room - (message.segment() == null ? overhead : SEGMENT_OVERHEAD));
        byte[] data = message.data();
        if (data.length <= fits || message.service()) {
            return List.of(write(message, called, calling, Math.min(fits, data.length)));
        }
        if (data.length > LARGEST_DATA || message.segment() != null) {
            throw new SccpException("oversized", ReturnCauseValue.SEG_FAILURE, data.length + " octets of data");
        }
        int count = (data.length - 1) / (room - SEGMENT_OVERHEAD) + 1;
        int size = (data.length - 1) / count + 1;
        int reference = references.getAsInt();
        List<byte[]> segments = new ArrayList<>(count);
        for (int i = 0; i < count; i++) {
            // Segments travel in class 1, and only the first, which holds the transaction ids, is worth returning.
            int protocolClass = 1 | (i == 0 ? message.classOrCause() & Unitdata.RETURN_ON_ERROR : 0);
            byte[] piece = Arrays.copyOfRange(data, i * size, Math.min(data.length, (i + 1) * size));
            Unitdata.Segment segment =
                    new Unitdata.Segment(i == 0, (message.classOrCause() & 1) != 0, count - 1 - i, reference);
            int hops = message.hops() == Unitdata.NO_HOPS ? Unitdata.MOST_HOPS : message.hops();
            segments.add(write(
                    new Unitdata(false, protocolClass, hops, message.called(), message.calling(), piece, segment),
                    called,
                    calling,
                    piece.length));
        }
        return segments;
    }

    private static byte[] write(Unitdata message, byte[] called, byte[] calling, int length) {
        boolean plain = message.hops() == Unitdata.NO_HOPS;
        Unitdata.Segment segment = message.segment();
        int overhead = plain ? UDT_OVERHEAD : XUDT_OVERHEAD;
        ByteBuffer out = ByteBuffer.allocate(
                (segment == null ? overhead : SEGMENT_OVERHEAD) + called.length + calling.length + length);
        int type = (plain ? SccpMessage.MESSAGE_TYPE_UDT : SccpMessage.MESSAGE_TYPE_XUDT) + (message.service() ? 1 : 0);
        out.put((byte) type).put((byte) message.classOrCause());
        if (!plain) {
            out.put((byte) message.hops());
        }
        int pointers = plain ? 3 : 4;
        out.put((byte) pointers).put((byte) (pointers + called.length)).put((byte)
                (pointers + called.length + calling.length));
        if (!plain) {
            out.put((byte) (segment == null ? 0 : pointers + called.length + calling.length + length));
        }
        out.put((byte) called.length)
                .put(called)
                .put((byte) calling.length)
                .put(calling)
                .put((byte) length)
                .put(message.data(), 0, length);
        if (segment != null) {
            int flags = (segment.first() ? 0x80 : 0) | (segment.inSequence() ? 0x40 : 0) | segment.remaining();
            // The reference has three octets, and the fourth, a zero, ends the optional part.
            out.put((byte) SEGMENTATION)
                    .put((byte) 4)
                    .put((byte) flags)
                    .putInt(Integer.reverseBytes(segment.reference() & 0xFF_FFFF));
        }
        return out.array();
    }
}
