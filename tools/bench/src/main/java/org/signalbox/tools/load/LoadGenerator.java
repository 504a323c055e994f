package org.signalbox.tools.load;

import io.netty.channel.EventLoop;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.signalbox.ra.api.adaptor.StartException;
import org.signalbox.ra.ss7.isup.IsupException;
import org.signalbox.ra.ss7.link.LinkStatus;
import org.signalbox.ra.ss7.link.Msu;
import org.signalbox.ra.ss7.link.SignallingPoint;
import org.signalbox.ra.ss7.map.MalformedException;

/** Plays the network around an SMSC and offers it traffic. All of the work is done on the signalling thread. */
public final class LoadGenerator implements AutoCloseable {
    private static final long POLL_MILLIS = 50;
    private static final Duration REPORTING = Duration.ofSeconds(1);

    private final Network network;
    private final SignallingPoint point;
    private final Signalling signalling;
    private final Requests requests;
    private final Senders senders;
    private final Absences absences;
    private final Receivers receivers;
    private final Switchboard switchboard;
    private final Application application = new Application(this::advance);

    /** Between runs the network still answers, and its books are thrown away. */
    private Run run;

    private boolean running;
    private boolean advancing;

    /** Starts to listen, or to connect. */
    public LoadGenerator(Network network) throws IOException {
        this.network = network;
        point = network.newPoint();
        signalling = new Signalling(point, network);
        requests = new Requests(signalling);
        senders = new Senders(network, requests);
        run = idle(network);
        absences = new Absences(network, requests, this::onAlerted);
        receivers = new Receivers(network, signalling, absences);
        switchboard = new Switchboard(network, signalling);
        point.onUserPart(Msu.SCCP, this::onMessage);
        point.onUserPart(Msu.ISUP, this::onMessage);
        try {
            point.start();
        } catch (StartException e) {
            point.close();
            throw new IOException(e.getMessage(), e);
        }
    }

    /** Waits until so many links carry traffic. */
    public void awaitLinks(int count, Duration patience) throws IOException, InterruptedException {
        long deadline = System.nanoTime() + patience.toNanos();
        while (!point.isReady()
                || point.status().associations().stream()
                                .filter(link -> link.state() == LinkStatus.State.ACTIVE)
                                .count()
                        < count) {
            if (System.nanoTime() - deadline > 0) {
                throw new IOException("the M3UA link at " + network.links().stp() + " did not come up within "
                        + patience.toSeconds() + " s");
            }
            Thread.sleep(POLL_MILLIS);
        }
    }

    public void bind(SmppAccount account) throws IOException, InterruptedException {
        application.bind(account, (EventLoop) point.thread());
    }

    /** Offers the load, waits for what is outstanding, and returns the account. The listener hears once a second. */
    public Books run(Plan plan, Consumer<Progress> listener) throws InterruptedException {
        ScheduledFuture<?> clock = ask(() -> {
            run = new Run(plan, network, this::send);
            running = true;
            return point.thread().scheduleWithFixedDelay(this::advance, 0, 500, TimeUnit.MICROSECONDS);
        });
        try {
            long report = System.nanoTime() + REPORTING.toNanos();
            while (!ask(() -> run.isOver(System.nanoTime()))) {
                Thread.sleep(POLL_MILLIS);
                if (System.nanoTime() - report >= 0) {
                    report += REPORTING.toNanos();
                    listener.accept(ask(() -> run.progress(System.nanoTime())));
                }
            }
        } finally {
            clock.cancel(false);
        }
        return ask(() -> {
            Books books = run.close();
            run = idle(network);
            running = false;
            return books;
        });
    }

    @Override
    public void close() {
        point.close();
    }

    private static Run idle(Network network) {
        return new Run(Plan.closedLoop("mo", REPORTING), network, flight -> {});
    }

    private void onAlerted() {
        run.flights().note(Books.Remark.ALERT);
    }

    private void advance() {
        advancing = false;
        long now = System.nanoTime();
        if (running) {
            absences.tick(now);
            // What cannot be written yet waits here, still counted from when it was due, and leaves the link to
            // answers.
            if (!point.isBusy()) {
                run.offer(now);
            }
        }
        application.flush();
    }

    private void send(Flight flight) {
        if (flight.kind == Traffic.CALL || flight.kind == Traffic.ABSENT) {
            absences.switchOff(
                    flight.recipient, flight.due + run.plan().absence().toNanos());
        } else if (flight.kind == Traffic.TIMEOUT) {
            receivers.ignoreNextQuestionAbout(flight.recipient);
        }
        switch (flight.kind) {
            case CALL -> switchboard.call(flight, run.flights());
            case SMPP -> application.submit(new Application.Submission(flight, run.texts(), run.flights()));
            case HOME_ROUTED -> senders.deliverFromAbroad(flight, run.texts().deliver(flight), run.flights());
            default -> senders.submit(flight, run.texts().submit(flight), run.flights());
        }
    }

    private void onMessage(Msu msu) {
        try {
            if (msu.serviceIndicator() == Msu.ISUP) {
                switchboard.onMessage(msu.payload());
            } else {
                Arrival arrival = signalling.read(msu);
                if (arrival != null && arrival.ours() > 0) {
                    requests.onAnswer(arrival);
                } else if (arrival != null) {
                    receivers.onRequest(arrival, run);
                }
            }
        } catch (MalformedException | IsupException e) {
            run.flights().note(Books.Remark.UNREADABLE);
        }
        if (!advancing) {
            // Once for all that one read of the socket brought.
            advancing = true;
            point.thread().execute(this::advance);
        }
    }

    private <T> T ask(Callable<T> question) throws InterruptedException {
        try {
            return point.thread().submit(question).get();
        } catch (ExecutionException e) {
            throw new IllegalStateException(e);
        }
    }
}
