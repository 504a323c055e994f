package org.signalbox.tools.trace.tcap;

/** An application context name. */
public record Context(String oid) {
    private static final String GSM = "0.4.0.0.1.0.";

    /** CAMEL phases 1 and 2 took the contexts 50 to 52 under MAP's arc. */
    public boolean isMap() {
        return oid.startsWith(GSM)
                && !oid.startsWith("50.", GSM.length())
                && !oid.startsWith("51.", GSM.length())
                && !oid.startsWith("52.", GSM.length());
    }

    public boolean isCamel() {
        return oid.startsWith(GSM)
                ? !isMap()
                : oid.startsWith("0.4.0.0.1.21.") || oid.startsWith("0.4.0.0.1.22.") || oid.startsWith("0.4.0.0.1.23.");
    }

    /** Returns the MAP version, which is the last arc, or 0. */
    public int version() {
        return isMap() && oid.charAt(oid.length() - 2) == '.' ? oid.charAt(oid.length() - 1) - '0' : 0;
    }
}
