package org.signalbox.ra.smpp;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;

/** The octets of one PDU, whose length has been checked. */
final class Pdu {
    static final int HEADER = 16;
    static final int RESPONSE = 0x80000000;

    private final ByteBuffer bytes;

    Pdu(byte[] bytes) {
        this.bytes = ByteBuffer.wrap(bytes);
    }

    int command() {
        return bytes.getInt(4);
    }

    int status() {
        return bytes.getInt(8);
    }

    int sequence() {
        return bytes.getInt(12);
    }

    boolean isResponse() {
        return (command() & RESPONSE) != 0;
    }

    byte[] bytes() {
        return bytes.array();
    }

    Pdu numbered(int sequence) {
        Pdu copy = new Pdu(bytes().clone());
        copy.bytes.putInt(12, sequence);
        return copy;
    }

    /** Returns the id in a response. Peers leave out the body or its final zero, so neither is required. */
    String messageId() {
        int end = HEADER;
        while (end < bytes.limit() && end < HEADER + 64 && bytes.get(end) != 0) {
            end++;
        }
        return new String(bytes(), HEADER, end - HEADER, StandardCharsets.ISO_8859_1);
    }
}
