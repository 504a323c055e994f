package org.signalbox.tools.trace.wire;

/** A fragment that waits for the others. */
record Piece(Origin origin, Bytes bytes) {
    Piece {
        bytes = bytes.copy();
    }
}
