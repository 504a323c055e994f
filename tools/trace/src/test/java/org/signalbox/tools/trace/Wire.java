package org.signalbox.tools.trace;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;

/** Builds the layers below TCAP by hand. The tests have tshark confirm what it builds. */
final class Wire {
    private Wire() {}

    static byte[] hex(String text) {
        return HexFormat.of().parseHex(text.replace(" ", ""));
    }

    static byte[] join(byte[]... parts) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Arrays.stream(parts).forEach(out::writeBytes);
        return out.toByteArray();
    }

    static byte[] big(long value, int octets) {
        return Arrays.copyOfRange(ByteBuffer.allocate(8).putLong(value).array(), 8 - octets, 8);
    }

    static byte[] little(long value, int octets) {
        return Arrays.copyOf(big(Long.reverseBytes(value), 8), octets);
    }

    static byte[] u8(int value) {
        return big(value, 1);
    }

    static byte[] padded(byte[] bytes) {
        return Arrays.copyOf(bytes, (bytes.length + 3) & ~3);
    }

    static byte[] counted(byte[] bytes) {
        return join(u8(bytes.length), bytes);
    }

    static byte[] part(byte[] bytes, int from, int to) {
        return Arrays.copyOfRange(bytes, from, Math.min(to, bytes.length));
    }

    static byte[] bcd(String digits, char filler) {
        return hex((digits.length() % 2 == 0 ? digits : digits + filler).replaceAll("(.)(.)", "$2$1"));
    }

    static byte[] address(String title, int subsystem) {
        return join(hex("12"), u8(subsystem), hex(title.length() % 2 == 0 ? "001204" : "001104"), bcd(title, '0'));
    }

    static byte[] udt(byte[] called, byte[] calling, byte[] data) {
        return unitdata("0980", called, calling, data);
    }

    static byte[] unitdata(String start, byte[] called, byte[] calling, byte[] data) {
        return join(
                hex(start),
                u8(3),
                u8(3 + called.length),
                u8(3 + called.length + calling.length),
                counted(called),
                counted(calling),
                counted(data));
    }

    static byte[] xudt(byte[] called, byte[] calling, byte[] data, boolean first, int remaining) {
        int addresses = called.length + calling.length;
        return join(
                hex("11810f04"),
                u8(4 + called.length),
                u8(4 + addresses),
                u8(4 + addresses + data.length),
                counted(called),
                counted(calling),
                counted(data),
                hex("1004"),
                u8((first ? 0xC0 : 0x40) | remaining),
                hex("010203 00"));
    }

    static byte[] ludt(byte[] called, byte[] calling, byte[] data) {
        return join(
                hex("13810f"),
                little(7, 2),
                little(6 + called.length, 2),
                little(5 + called.length + calling.length, 2),
                little(0, 2),
                counted(called),
                counted(calling),
                little(data.length, 2),
                data);
    }

    static byte[] parameter(int tag, byte[] value) {
        return padded(join(big(tag, 2), big(value.length + 4, 2), value));
    }

    static byte[] sigtran(String classAndType, byte[] body) {
        return join(hex("0100" + classAndType), big(body.length + 8, 4), body);
    }

    static byte[] m3ua(int opc, int dpc, int service, byte[] data) {
        return sigtran("0101", parameter(0x0210, join(big(opc, 4), big(dpc, 4), u8(service), hex("020001"), data)));
    }

    static byte[] mtp3(int opc, int dpc, int service, byte[] data) {
        return join(u8(0x80 | service), little(opc << 14 | dpc, 4), data);
    }

    static byte[] mtp2(byte[] mtp3) {
        return join(hex("8181"), u8(Math.min(63, mtp3.length)), mtp3);
    }

    static byte[] m2ua(byte[] mtp3) {
        return sigtran("0601", join(parameter(1, big(1, 4)), parameter(0x0300, mtp3)));
    }

    static byte[] m2pa(byte[] mtp3) {
        return sigtran("0b01", join(hex("00000001 00000001 00"), mtp3));
    }

    static byte[] chunk(int flags, int tsn, int protocol, byte[] data) {
        return padded(join(
                u8(0), u8(flags), big(data.length + 16, 2), big(tsn, 4), hex("0001 0000"), big(protocol, 4), data));
    }

    static byte[] sctp(byte[]... chunks) {
        return join(hex("0b59 0b59 00001234 00000000"), join(chunks));
    }

    static byte[] tcp(boolean back, int sequence, int acknowledged, byte[] data) {
        return join(
                hex(back ? "9000 1234" : "1234 9000"),
                big(sequence, 4),
                big(acknowledged, 4),
                hex("5018 ffff 00000000"),
                data);
    }

    static byte[] ipv4(int protocol, byte[] data) {
        return ipv4(protocol, 0, 1, data);
    }

    static byte[] ipv4(int protocol, int fragment, int host, byte[] data) {
        return join(
                hex("4500"),
                big(data.length + 20, 2),
                hex("0001"),
                big(fragment, 2),
                u8(64),
                u8(protocol),
                hex("0000 7f0000"),
                u8(host),
                hex("7f000001"),
                data);
    }

    static byte[] ipv6(int next, byte[] data) {
        return join(
                hex("60000000"), big(data.length, 2), u8(next), u8(64), new byte[15], u8(1), new byte[15], u8(1), data);
    }

    static byte[] ethernet(String types, byte[] data) {
        return join(new byte[12], hex(types), data);
    }

    /** Returns a big-endian pcap file whose frames are a millisecond apart. */
    static byte[] pcap(int linkType, List<byte[]> frames) {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        file.writeBytes(join(hex("a1b2c3d4 00020004 00000000 00000000 0000ffff"), big(linkType, 4)));
        for (int i = 0; i < frames.size(); i++) {
            file.writeBytes(record(i, frames.get(i)));
        }
        return file.toByteArray();
    }

    /** Returns a pcap record, so many milliseconds after 2030-01-01T00:00:00Z. */
    static byte[] record(long millis, byte[] frame) {
        return join(
                big(1_893_456_000L + millis / 1000, 4),
                big(millis % 1000 * 1000, 4),
                big(frame.length, 4),
                big(frame.length, 4),
                frame);
    }
}
