package org.signalbox.tools.load;

import java.time.Duration;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One run of a plan: what is offered next, to whom, and when. Used only on the generator's thread. */
final class Run {
    private static final long SECOND = 1_000_000_000L;

    /** Lets the thread read answers while it catches up. */
    private static final int MOST_AT_ONCE = 500;

    private final Plan plan;
    private final Network network;
    private final Consumer<Flight> sender;
    private final SplittableRandom random = new SplittableRandom();
    private final Texts texts = new Texts(random.nextInt());
    private final Books books;
    private final Flights flights;
    private final long start = System.nanoTime();
    private final long end;
    private final long planned;
    private @Nullable Flight last;
    private int offered;
    private int troubled = random.nextInt(1 << 20);

    Run(Plan plan, Network network, Consumer<Flight> sender) {
        this.plan = plan;
        this.network = network;
        this.sender = sender;
        end = start + plan.length().toNanos();
        planned = Math.min(
                Integer.MAX_VALUE >> 1,
                plan.rate() == 0 ? Long.MAX_VALUE : plan.rate() * plan.length().toMillis() / 1000);
        books = new Books(plan);
        flights = new Flights(books, end);
    }

    Plan plan() {
        return plan;
    }

    Texts texts() {
        return texts;
    }

    Flights flights() {
        return flights;
    }

    /** Offers what is due: by the clock at a fixed rate, whatever the SMSC does, and otherwise as the window allows. */
    void offer(long now) {
        for (int i = 0; i < MOST_AT_ONCE && isOffering(now); i++) {
            long due = plan.rate() == 0 ? now : start + offered * SECOND / plan.rate();
            if (due - now > 0 || (plan.rate() == 0 && flights.slotsHeld() >= plan.window())) {
                return;
            }
            Flight flight = next(due);
            last = flight;
            flights.offered(flight);
            sender.accept(flight);
        }
    }

    /** Takes what the MSC was sent for a handset that is on. Returns false if the delivery is to fail. */
    boolean receive(byte[] tpdu, long subscriber) {
        int serial = texts.serialIn(tpdu);
        Flight flight = flights.find(serial);
        if (flight != null && flight.kind == Traffic.FAILING && !flight.failedOnce) {
            flight.failedOnce = true;
            return false;
        }
        switch (serial) {
            case Texts.NOT_OURS -> flights.note(Books.Remark.OTHER);
            case Texts.ALTERED -> flights.note(Books.Remark.ALTERED);
            default -> flights.delivered(serial, subscriber);
        }
        return true;
    }

    /** Is called about once a second. */
    Progress progress(long now) {
        flights.stopWaitingFor(now - plan.patience().toNanos());
        return new Progress(
                Duration.ofNanos(now - start),
                offered,
                books.total(tally -> tally.accepted.count()),
                books.total(tally -> tally.refused.count()),
                books.delivered(),
                flights.size());
    }

    boolean isOver(long now) {
        return now - end >= 0
                && ((!isOffering(now) && flights.size() == 0)
                        || now - end > plan.patience().toNanos());
    }

    Books close() {
        flights.close();
        return books;
    }

    private boolean isOffering(long now) {
        return offered < planned && (plan.rate() > 0 || now - end < 0);
    }

    private Flight next(long due) {
        int serial = offered++;
        if (last != null && last.part > 0 && last.part < Texts.PARTS) {
            return new Flight(serial, last.kind, last.sender, last.recipient, due, last.part + 1);
        }
        Traffic kind = plan.mix().draw(random);
        Subscribers subscribers = network.subscribers();
        long from = kind == Traffic.CALL || kind == Traffic.HOME_ROUTED ? foreigner() : subscribers.reachable(random);
        long to = switch (kind) {
            case MO, LONG, HOME_ROUTED, SMPP -> subscribers.reachable(random);
            case CALL, ABSENT, FAILING, TIMEOUT -> subscribers.troubled(troubled++);
            case FLOOD -> subscribers.flooded();
            case DEAD_HLR -> foreigner();
        };
        return new Flight(serial, kind, from, to, due, kind == Traffic.LONG ? 1 : 0);
    }

    private long foreigner() {
        return network.foreignNumbers() + random.nextInt(Network.FOREIGN_NUMBERS);
    }
}
