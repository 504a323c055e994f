package org.signalbox.tools.trace.tcap;

import java.util.HexFormat;
import org.signalbox.tools.trace.wire.Bytes;
import org.signalbox.tools.trace.wire.Malformed;

/** A transaction id. Its length is part of it. */
public record TransactionId(int value, int octets) {
    static TransactionId of(Bytes bytes) {
        if (bytes.size() < 1 || bytes.size() > 4) {
            throw new Malformed("a TCAP transaction id does not have 1 to 4 octets");
        }
        return new TransactionId(
                Integer.reverseBytes(bytes.little(0, bytes.size())) >>> (32 - 8 * bytes.size()), bytes.size());
    }

    @Override
    public String toString() {
        return HexFormat.of().toHexDigits(value).substring(8 - 2 * octets);
    }
}
