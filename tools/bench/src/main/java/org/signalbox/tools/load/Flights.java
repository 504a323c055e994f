package org.signalbox.tools.load;

import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The messages of one run that are under way. It enters what happens to each in the books. */
final class Flights {
    private final Map<Integer, Flight> open = new HashMap<>();
    private final BitSet refused = new BitSet();
    private final Books books;
    private final long end;
    private int slotsHeld;

    /** Deliveries count towards the rate until {@code end}, a value of {@link System#nanoTime}. */
    Flights(Books books, long end) {
        this.books = books;
        this.end = end;
    }

    int size() {
        return open.size();
    }

    int slotsHeld() {
        return slotsHeld;
    }

    void note(Books.Remark remark) {
        books.note(remark);
    }

    @Nullable
    Flight find(int serial) {
        return open.get(serial);
    }

    void offered(Flight flight) {
        open.put(flight.serial, flight);
        books.of(flight.kind).offered++;
        slotsHeld++;
    }

    void accepted(Flight flight) {
        if (!flight.accepted) {
            flight.accepted = true;
            books.of(flight.kind).accepted.add(System.nanoTime() - flight.due);
            advance(flight);
        }
    }

    void refused(Flight flight, String cause) {
        if (flight.accepted || open.remove(flight.serial) == null) {
            return;
        }
        refused.set(flight.serial);
        books.of(flight.kind).refused.add(System.nanoTime() - flight.due);
        books.noteRefusal(cause);
        if (flight.delivered) {
            books.note(Books.Remark.REFUSED_YET_DELIVERED);
        }
        freeSlot(flight);
    }

    /** Enters a delivery to the subscriber with this {@linkplain Subscribers#keyOf key}. */
    void delivered(int serial, long subscriber) {
        Flight flight = open.get(serial);
        if (flight == null || flight.delivered) {
            books.note(refused.get(serial) ? Books.Remark.REFUSED_YET_DELIVERED : Books.Remark.DUPLICATE);
        } else if (Subscribers.keyOf(flight.recipient) != subscriber) {
            books.note(Books.Remark.MISDELIVERED);
        } else {
            long now = System.nanoTime();
            flight.delivered = true;
            books.of(flight.kind).delivered.add(now - flight.due);
            books.deliveredInTime += now - end < 0 ? 1 : 0;
            advance(flight);
        }
    }

    void receipted(Flight flight) {
        flight.receipted = true;
        books.of(flight.kind).receipted.add(System.nanoTime() - flight.due);
        advance(flight);
    }

    /** Keeps a closed loop going when messages are lost. They stay open, and may still arrive. */
    void stopWaitingFor(long dueBefore) {
        open.values().stream().filter(flight -> flight.due - dueBefore < 0).forEach(this::freeSlot);
    }

    /** Enters all that is still open as missing. */
    void close() {
        for (Flight flight : open.values()) {
            Tally tally = books.of(flight.kind);
            if (!flight.accepted) {
                tally.unanswered++;
            } else if (!flight.delivered) {
                tally.undelivered++;
            } else {
                tally.unreceipted++;
            }
        }
        open.clear();
    }

    private void advance(Flight flight) {
        if (flight.isComplete()) {
            open.remove(flight.serial);
            freeSlot(flight);
        } else if (flight.accepted && !flight.kind.isDeliveredAtOnce()) {
            freeSlot(flight);
        }
    }

    private void freeSlot(Flight flight) {
        slotsHeld -= flight.holdsSlot ? 1 : 0;
        flight.holdsSlot = false;
    }
}
