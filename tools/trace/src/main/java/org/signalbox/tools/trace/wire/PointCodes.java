package org.signalbox.tools.trace.wire;

/** The national variant of MTP3 and SCCP. Nothing in a message says which it is. */
public enum PointCodes {
    ITU,
    ANSI,
    JAPAN;

    String label(int code) {
        return this == ANSI
                ? "pc " + (code >> 16 & 0xFF) + "-" + (code >> 8 & 0xFF) + "-" + (code & 0xFF)
                : "pc " + Integer.toUnsignedString(code);
    }
}
