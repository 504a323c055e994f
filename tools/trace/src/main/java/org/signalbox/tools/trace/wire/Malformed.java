package org.signalbox.tools.trace.wire;

/** Bytes that cannot be decoded. The message is the reason under which they are counted, so it holds no user's data. */
public final class Malformed extends RuntimeException {
    public Malformed(String reason) {
        super(reason, null, false, false);
    }
}
