package org.signalbox.ra.ss7.link;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Builds one M3UA message. */
final class M3uaWriter {
    private static final int ROOM_FOR_PARAMETERS = 72;

    private final ByteBuffer out;

    M3uaWriter(M3uaKind kind) {
        this(kind, 0);
    }

    private M3uaWriter(M3uaKind kind, int payload) {
        out = ByteBuffer.allocate(M3uaMessage.HEADER + ROOM_FOR_PARAMETERS + payload);
        out.put((byte) M3uaMessage.VERSION)
                .put((byte) 0)
                .putShort((short) kind.code())
                .putInt(0);
    }

    /** Starts a message with the network appearance and routing context of a server, where it has them. */
    static M3uaWriter within(ApplicationServerSettings server, M3uaKind kind, int payload) {
        return new M3uaWriter(kind, payload)
                .number(M3uaMessage.NETWORK_APPEARANCE, server.networkAppearance())
                .number(M3uaMessage.ROUTING_CONTEXT, server.routingContext());
    }

    static byte[] data(ApplicationServerSettings server, Msu msu, int networkIndicator, Variant variant) {
        M3uaWriter writer = within(server, M3uaKind.DATA, msu.payload().length);
        writer.out
                .putShort((short) M3uaMessage.PROTOCOL_DATA)
                .putShort((short) (4 + M3uaMessage.LABEL + msu.payload().length))
                .putInt(msu.opc())
                .putInt(msu.dpc())
                .put((byte) msu.serviceIndicator())
                .put((byte) networkIndicator)
                .put((byte) 0)
                .put((byte) (msu.sls() & variant.slsMask()))
                .put(msu.payload());
        return writer.bytes();
    }

    /** Builds the ERR for an offending message, and quotes its first 40 octets (RFC 4666 section 3.8.1). */
    static byte[] error(M3uaException fault, byte[] offender) {
        M3uaWriter writer = new M3uaWriter(M3uaKind.ERR)
                .number(M3uaMessage.ERROR_CODE, (long) fault.error().code())
                .number(M3uaMessage.ROUTING_CONTEXT, fault.routingContext());
        int quoted = Math.min(40, offender.length);
        writer.out
                .putShort((short) M3uaMessage.DIAGNOSTIC)
                .putShort((short) (4 + quoted))
                .put(offender, 0, quoted);
        return writer.bytes();
    }

    /** Adds a 32-bit parameter, unless the value is null. */
    M3uaWriter number(int tag, @Nullable Long value) {
        if (value != null) {
            out.putShort((short) tag).putShort((short) 8).putInt(value.intValue());
        }
        return this;
    }

    byte[] bytes() {
        int length = M3uaMessage.padded(out.position());
        return Arrays.copyOf(out.putInt(4, length).array(), length);
    }
}
