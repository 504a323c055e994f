package org.signalbox.engine;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.signalbox.ra.api.node.Environment;
import org.signalbox.ra.api.node.RateLimit;
import org.signalbox.ra.api.node.Stages;
import org.signalbox.ra.api.node.StateTable;
import org.signalbox.ra.api.path.Attempt;
import org.signalbox.ra.api.path.Delivery;
import org.signalbox.ra.api.path.Exchange;
import org.signalbox.ra.api.path.Guard;
import org.signalbox.ra.api.path.Leg;
import org.signalbox.ra.api.path.Message;
import org.signalbox.ra.api.path.PlaceList;
import org.signalbox.ra.api.state.Queued;

/** One attempt to deliver one message: its guards are asked in turn, then its legs, until one of them decides. */
final class DeliveryAttempt {
    enum State {
        ASKING_GUARDS,
        TRYING_LEGS,
        ENDED
    }

    enum Event {
        /** A guard or leg leaves the message to the next. */
        PASSED,
        /** No guard or leg is left to ask. */
        ALL_PASSED,
        /** A guard or leg says how the attempt ends. */
        DECIDED,
        /** A guard or leg threw. */
        BROKE
    }

    // Legs have their own, shorter limits. This one allows for 255 parts, and only keeps a faulty leg from stopping a
    // queue.
    private static final Duration PATIENCE = Duration.ofMinutes(30);

    // spotless:off
    static final StateTable<State, Event> TABLE = StateTable.of(State.class, Event.class)
            .in(State.ASKING_GUARDS)
                    .stay(Event.PASSED)
                    .on(Event.ALL_PASSED, State.TRYING_LEGS)
                    .on(Event.DECIDED, State.ENDED)
                    .on(Event.BROKE, State.ENDED)
                    .after(PATIENCE, State.ENDED)
            .in(State.TRYING_LEGS)
                    .stay(Event.PASSED)
                    .on(Event.ALL_PASSED, State.ENDED)
                    .on(Event.DECIDED, State.ENDED)
                    .on(Event.BROKE, State.ENDED)
                    .after(PATIENCE, State.ENDED)
            .in(State.ENDED)
            .build();
    // spotless:on

    static final String HANDED_OVER = "handed-over";

    private static final RateLimit LOG_RATE = new RateLimit(1);

    private final Environment environment;
    private final LegSessions sessions;
    private final Queued entry;
    private final Message message;
    private final boolean more;
    private final boolean outOfTurn;
    private final List<Guard> guards;
    private final List<PlaceList.Entry<Leg>> legs;
    private final Consumer<AttemptResult> onEnd;
    private final List<Attempt> history = new ArrayList<>(2);
    private State state = State.ASKING_GUARDS;
    private Duration waited = Duration.ZERO;

    /**
     * A message with the legs that it may take.
     *
     * @param more whether the legs are told that another message follows
     * @param outOfTurn whether the attempt ends as passed, and not as failed, when every leg passes
     */
    record Offer(Queued entry, List<PlaceList.Entry<Leg>> legs, boolean more, boolean outOfTurn) {}

    DeliveryAttempt(
            Environment environment,
            List<Guard> guards,
            LegSessions sessions,
            Offer offer,
            Consumer<AttemptResult> onEnd) {
        this.environment = environment;
        this.guards = guards;
        this.sessions = sessions;
        this.onEnd = onEnd;
        entry = offer.entry();
        legs = offer.legs();
        more = offer.more();
        outOfTurn = offer.outOfTurn();
        message = entry.message();
    }

    void start() {
        askGuard(0);
    }

    /** Runs the state's timer on. One tick for all attempts costs less than a timer for each. */
    void onTick(Duration period) {
        if (state != State.ENDED) {
            Duration limit = requireNonNull(TABLE.timer(state)).duration();
            waited = waited.plus(period);
            if (waited.compareTo(limit) >= 0) {
                broke(new TimeoutException("no answer in " + limit));
            }
        }
    }

    private void askGuard(int index) {
        if (index == guards.size()) {
            fire(Event.ALL_PASSED);
            tryLeg(0);
            return;
        }
        waitFor(() -> guards.get(index).check(message), delivery -> {
            if (delivery instanceof Delivery.Passed) {
                fire(Event.PASSED);
                askGuard(index + 1);
                return;
            }
            // For a long message that has begun, the last line of the history must go on naming its leg.
            if (!PartProgress.hasBegun(message)) {
                note("guard", cause(delivery), List.of());
            }
            end(Event.DECIDED, delivery);
        });
    }

    private void tryLeg(int index) {
        if (index == legs.size()) {
            String cause = history.isEmpty()
                    ? "no-leg"
                    : history.get(history.size() - 1).cause();
            end(Event.ALL_PASSED, outOfTurn ? Delivery.PASS : new Delivery.Failed(cause, Delivery.Handling.RETRY));
            return;
        }
        Leg leg = legs.get(index).value();
        // The rest of a long message goes where its beginning went.
        boolean begun = PartProgress.hasBegun(message);
        if (begun && !leg.onlyChecks() && !wasLastTriedBy(leg) && index + 1 < legs.size()) {
            tryLeg(index + 1);
            return;
        }
        waitFor(
                () -> sessions.of(leg, message.destination()).deliver(PartProgress.remainder(message), more),
                delivery -> {
                    String cause = cause(delivery);
                    if (!cause.isEmpty()) {
                        // As with a guard, the history must go on naming the leg that took the beginning.
                        if (!(begun && leg.onlyChecks())) {
                            note(leg.name(), cause, Delivery.exchangesOf(delivery));
                        }
                        MessageLog.note(message.id(), "Tried by {}: {}", leg.name(), cause);
                        environment
                                .metrics()
                                .counter("delivery_attempts", "leg", leg.name(), "result", cause)
                                .increment();
                    }
                    if (delivery instanceof Delivery.Passed) {
                        fire(Event.PASSED);
                        tryLeg(index + 1);
                    } else {
                        end(Event.DECIDED, withoutLongWait(delivery));
                    }
                });
    }

    /** An earlier leg that failed may recover, and no alert tells of that. */
    private Delivery withoutLongWait(Delivery delivery) {
        return history.size() > 1
                        && delivery instanceof Delivery.Failed failed
                        && failed.handling() == Delivery.Handling.WAIT
                ? new Delivery.Failed(
                        failed.cause(), Delivery.Handling.RETRY, failed.partsDelivered(), failed.error(), failed.work())
                : delivery;
    }

    /** Asks a guard or a leg. An answer that comes after the end is dropped. */
    private void waitFor(Supplier<CompletionStage<Delivery>> question, Consumer<Delivery> onAnswer) {
        try {
            Stages.then(question.get(), delivery -> take(delivery, onAnswer), this::broke);
        } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
            broke(e);
        }
    }

    @SuppressWarnings("checkstyle:IllegalCatch") // Whatever is thrown, the attempt must end, or its queue would stop.
    private void take(Delivery delivery, Consumer<Delivery> onAnswer) {
        try {
            if (state != State.ENDED) {
                onAnswer.accept(requireNonNull(delivery));
            }
        } catch (Throwable e) {
            broke(e);
        }
    }

    private void broke(Throwable failure) {
        if (LOG_RATE.tryAcquire()) {
            MessageLog.error(message.id(), "A leg failed", failure);
        }
        if (TABLE.allows(state, Event.BROKE)) {
            sessions.close();
            history.clear();
            note("centre", "leg-failed", List.of());
            end(Event.BROKE, new Delivery.Failed("leg-failed", Delivery.Handling.HOLD));
        }
    }

    private void end(Event event, Delivery delivery) {
        fire(event);
        onEnd.accept(new AttemptResult(entry, history, delivery));
    }

    private void fire(Event event) {
        State next = requireNonNull(TABLE.next(state, event));
        if (next != state) {
            waited = Duration.ZERO;
        }
        state = next;
    }

    private void note(String by, String cause, List<Exchange> exchanges) {
        history.add(new Attempt(
                environment.clock().instant(), by, cause, environment.peering().self(), exchanges));
    }

    private boolean wasLastTriedBy(Leg leg) {
        List<Attempt> earlier = entry.attempts();
        return earlier.isEmpty() || earlier.get(earlier.size() - 1).leg().equals(leg.name());
    }

    private static String cause(Delivery delivery) {
        if (delivery instanceof Delivery.Passed passed) {
            return passed.cause();
        }
        if (delivery instanceof Delivery.Failed failed) {
            return failed.cause();
        }
        return delivery instanceof Delivery.HandedOver ? HANDED_OVER : "delivered";
    }
}
