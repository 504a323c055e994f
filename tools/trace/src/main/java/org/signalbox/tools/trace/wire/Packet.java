package org.signalbox.tools.trace.wire;

/**
 * A whole TCAP or ISUP message with its addresses.
 *
 * @param returnCause why SCCP sent the message back, or -1
 */
public record Packet(Origin origin, int opc, int dpc, Party from, Party to, int returnCause, Bytes data) {
    public boolean isReturned() {
        return returnCause >= 0;
    }

    public long time() {
        return origin.time();
    }
}
