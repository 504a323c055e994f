package org.signalbox.tools.load;

/** One message or call, from when it is due until all that should come of it has. */
final class Flight {
    final int serial;
    final Traffic kind;
    final long sender;
    final long recipient;
    final long due;

    /** Which part of a long message it is, from 1, or else 0. */
    final int part;

    boolean holdsSlot = true;
    boolean accepted;
    boolean delivered;
    boolean receipted;
    boolean failedOnce;

    Flight(int serial, Traffic kind, long sender, long recipient, long due, int part) {
        this.serial = serial;
        this.kind = kind;
        this.sender = sender;
        this.recipient = recipient;
        this.due = due;
        this.part = part;
    }

    boolean isComplete() {
        return accepted && (delivered || !kind.isDelivered()) && (receipted || kind != Traffic.SMPP);
    }
}
