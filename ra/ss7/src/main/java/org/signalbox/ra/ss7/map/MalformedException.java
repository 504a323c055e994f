package org.signalbox.ra.ss7.map;

/** Bytes from a peer do not have the shape that the standard gives them. The message never quotes them. */
public final class MalformedException extends Exception {
    public MalformedException(String message) {
        super(message, null, false, false);
    }
}
