package org.signalbox.ra.ss7.isup;

/** A circuit: the point code of the switch at its far end, and its identification code. */
record CircuitId(int pointCode, int cic) {
    CircuitId plus(int offset) {
        return new CircuitId(pointCode, cic + offset);
    }

    @Override
    public String toString() {
        return "circuit " + cic + " to point code " + pointCode;
    }
}
