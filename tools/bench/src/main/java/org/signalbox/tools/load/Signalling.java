package org.signalbox.tools.load;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.signalbox.ra.ss7.link.Msu;
import org.signalbox.ra.ss7.link.SignallingPoint;
import org.signalbox.ra.ss7.map.Ber;
import org.signalbox.ra.ss7.map.MalformedException;
import org.signalbox.sms.Octets;

/** SCCP for the generator. Addresses stay the octets that they are on the wire, since an answer only swaps them. */
final class Signalling {
    static final int HLR = 6;
    static final int MSC = 8;

    private static final int UDT = 0x09;
    private static final int UDTS = 0x0A;
    private static final int XUDT = 0x11;
    private static final int XUDTS = 0x12;
    private static final int SEGMENTATION = 0x10;
    private static final int MOST_REASSEMBLIES = 10_000;

    private final SignallingPoint point;
    private final Network network;
    private final Map<Octets, Octets> segments = new HashMap<>();

    Signalling(SignallingPoint point, Network network) {
        this.point = point;
        this.network = network;
    }

    /** Returns an address that is routed on an international E.164 title. */
    static byte[] title(String digits, int subsystem) {
        byte[] address = Bcd.pack(digits, 5, 0);
        address[0] = 0x12;
        address[1] = (byte) subsystem;
        address[3] = (byte) (digits.length() % 2 == 0 ? 0x12 : 0x11);
        address[4] = 4;
        return address;
    }

    /** Returns false if there is no link, or if the SMSC has stopped reading from it. */
    boolean send(byte[] called, byte[] calling, int sls, Ber tcap) {
        byte[] data = tcap.encode();
        ByteBuffer udt = ByteBuffer.allocate(8 + called.length + calling.length + data.length)
                .put((byte) UDT)
                .put((byte) 1)
                .put((byte) 3)
                .put((byte) (3 + called.length))
                .put((byte) (3 + called.length + calling.length))
                .put((byte) called.length)
                .put(called)
                .put((byte) calling.length)
                .put(calling)
                .put((byte) data.length)
                .put(data);
        return send(Msu.SCCP, sls, udt.array());
    }

    boolean send(int userPart, int sls, byte[] payload) {
        return point.send(new Msu(network.pointCode(), network.centrePointCode(), userPart, sls & 0xF, payload));
    }

    /** Returns the TCAP message, or null if there is none to act on: a segment, SCCP management, or a returned message. */
    @Nullable
    Arrival read(Msu msu) throws MalformedException {
        byte[] in = msu.payload();
        int type = octet(in, 0);
        if (type == UDTS || type == XUDTS) {
            return null;
        }
        if (type != UDT && type != XUDT) {
            throw new MalformedException("SCCP message type " + type);
        }
        int pointers = type == UDT ? 2 : 3;
        byte[] calling = part(in, pointers + 1 + octet(in, pointers + 1));
        byte[] data = part(in, pointers + 2 + octet(in, pointers + 2));
        if (type == XUDT && octet(in, 6) != 0) {
            data = reassemble(in, 6 + octet(in, 6), calling, data);
        }
        // SCCP management begins with a small format code, and TCAP with a constructed tag.
        return data.length == 0 || (data[0] & Ber.CONSTRUCTED) == 0 ? null : Arrival.read(calling, msu.sls(), data);
    }

    private byte[] reassemble(byte[] in, int optionalPart, byte[] calling, byte[] data) throws MalformedException {
        for (int at = optionalPart; octet(in, at) != 0; at += 2 + octet(in, at + 1)) {
            if (octet(in, at) == SEGMENTATION) {
                Octets value = Octets.of(part(in, at + 1));
                Octets key = Octets.of(calling).plus(value.slice(Math.min(1, value.size()), value.size()));
                if (segments.size() > MOST_REASSEMBLIES) {
                    segments.clear();
                }
                Octets whole = segments.merge(key, Octets.of(data), Octets::plus);
                if ((octet(in, at + 2) & 0xF) > 0) {
                    return new byte[0];
                }
                segments.remove(key);
                return whole.toArray();
            }
        }
        return data;
    }

    private static byte[] part(byte[] in, int at) throws MalformedException {
        int end = at + 1 + octet(in, at);
        octet(in, end - 1);
        return Arrays.copyOfRange(in, at + 1, end);
    }

    private static int octet(byte[] in, int at) throws MalformedException {
        if (at >= in.length) {
            throw new MalformedException("an SCCP message is cut short");
        }
        return in[at] & 0xFF;
    }
}
