package org.signalbox.ra.ss7.link;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** A view of one received M3UA message whose header and parameter lengths are sound (RFC 4666 section 3). */
final class M3uaMessage {
    static final int VERSION = 1;
    static final int HEADER = 8;
    static final int LARGEST = 8192;

    static final int ROUTING_CONTEXT = 0x0006;
    static final int DIAGNOSTIC = 0x0007;
    static final int TRAFFIC_MODE = 0x000B;
    static final int ERROR_CODE = 0x000C;
    static final int STATUS = 0x000D;
    static final int ASP_ID = 0x0011;
    static final int AFFECTED_POINT_CODE = 0x0012;
    static final int NETWORK_APPEARANCE = 0x0200;
    static final int USER_CAUSE = 0x0204;
    static final int CONGESTION = 0x0205;
    static final int PROTOCOL_DATA = 0x0210;
    static final int LABEL = 12;

    private final ByteBuffer bytes;
    private final M3uaKind kind;

    M3uaMessage(byte[] message) throws M3uaException {
        bytes = ByteBuffer.wrap(message);
        if (message.length < HEADER) {
            throw new M3uaException(M3uaError.PROTOCOL_ERROR, "only " + message.length + " octets");
        }
        if (message[0] != VERSION) {
            throw new M3uaException(M3uaError.INVALID_VERSION, "version " + (message[0] & 0xFF));
        }
        // Section 3.1.4: the length may leave out the last padding.
        int length = bytes.getInt(4);
        if (length != message.length && padded(length) != message.length) {
            throw new M3uaException(
                    M3uaError.PROTOCOL_ERROR,
                    message.length + " octets claim to be " + Integer.toUnsignedString(length));
        }
        kind = M3uaKind.of(unsigned16(2));
        for (int at = HEADER; at < message.length; at += padded(unsigned16(at + 2))) {
            if (at + 4 > message.length || unsigned16(at + 2) < 4 || at + unsigned16(at + 2) > message.length) {
                throw new M3uaException(M3uaError.PARAMETER_FIELD_ERROR, "a wrong parameter length in " + kind);
            }
        }
    }

    static int padded(int length) {
        return (length + 3) & ~3;
    }

    M3uaKind kind() {
        return kind;
    }

    /** Returns a parameter's 32-bit values, of which there are none if it is absent. */
    long[] numbers(int tag) throws M3uaException {
        int at = find(tag);
        if (at < 0) {
            return new long[0];
        }
        int size = unsigned16(at + 2) - 4;
        if (size == 0 || size % 4 != 0) {
            throw new M3uaException(M3uaError.PARAMETER_FIELD_ERROR, "parameter " + tag + " has " + size + " octets");
        }
        long[] values = new long[size / 4];
        Arrays.setAll(values, i -> Integer.toUnsignedLong(bytes.getInt(at + 4 + 4 * i)));
        return values;
    }

    long[] required(int tag) throws M3uaException {
        long[] values = numbers(tag);
        if (values.length == 0) {
            throw new M3uaException(M3uaError.MISSING_PARAMETER, kind + " lacks parameter " + tag);
        }
        return values;
    }

    Msu msu() throws M3uaException {
        int at = protocolData();
        byte[] payload = Arrays.copyOfRange(bytes.array(), at + 4 + LABEL, at + unsigned16(at + 2));
        return new Msu(
                bytes.getInt(at + 4),
                bytes.getInt(at + 8),
                bytes.get(at + 12) & 0xFF,
                bytes.get(at + 15) & 0xFF,
                payload);
    }

    int networkIndicator() throws M3uaException {
        return bytes.get(protocolData() + 13) & 0xFF;
    }

    /** Returns the same parameters in a message of another kind. */
    byte[] echo(M3uaKind answer) {
        return ByteBuffer.wrap(bytes.array().clone())
                .putShort(2, (short) answer.code())
                .array();
    }

    private int protocolData() throws M3uaException {
        int at = find(PROTOCOL_DATA);
        if (at < 0) {
            throw new M3uaException(M3uaError.MISSING_PARAMETER, "DATA lacks protocol data");
        }
        if (unsigned16(at + 2) < 4 + LABEL) {
            throw new M3uaException(M3uaError.PARAMETER_FIELD_ERROR, "DATA lacks a routing label");
        }
        return at;
    }

    private int find(int tag) {
        for (int at = HEADER; at < bytes.limit(); at += padded(unsigned16(at + 2))) {
            if (unsigned16(at) == tag) {
                return at;
            }
        }
        return -1;
    }

    private int unsigned16(int at) {
        return bytes.getShort(at) & 0xFFFF;
    }
}
