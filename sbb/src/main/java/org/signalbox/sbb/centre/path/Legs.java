package org.signalbox.sbb.centre.path;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Duration;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.signalbox.ra.api.node.Environment;
import org.signalbox.ra.api.node.EventLoop;
import org.signalbox.ra.api.node.RateLimit;
import org.signalbox.ra.api.node.Stages;
import org.signalbox.ra.api.path.Attempt;
import org.signalbox.ra.api.path.Delivery;
import org.signalbox.ra.api.path.Destination;
import org.signalbox.ra.api.path.Guard;
import org.signalbox.ra.api.path.Leg;
import org.signalbox.ra.api.path.Message;
import org.signalbox.ra.api.path.Payload;
import org.signalbox.ra.api.state.Queued;

/** The legs of each kind of destination, in order. */
final class Legs {
    private static final Logger LOG = LogManager.getLogger(Legs.class);
    // Beyond any leg's own time limit: 255 parts may go in one attempt. It only keeps a faulty leg from stopping a
    // queue.
    private static final Duration PATIENCE = Duration.ofMinutes(30);
    private final Map<String, List<Map.Entry<Integer, Leg>>> byKind = new ConcurrentHashMap<>();
    private final List<Map.Entry<String, Guard>> guards = new CopyOnWriteArrayList<>();
    private final Environment environment;
    private final RateLimit logRate = new RateLimit(1);

    Legs(Environment environment) {
        this.environment = environment;
    }

    void add(String kind, int order, Leg leg) {
        byKind.put(
                kind,
                Stream.concat(of(kind).stream(), Stream.of(Map.entry(order, leg)))
                        .sorted(Map.Entry.comparingByKey())
                        .toList());
    }

    void addGuard(String attribute, Guard guard) {
        guards.add(Map.entry(attribute, guard));
    }

    private List<Map.Entry<Integer, Leg>> of(String kind) {
        return byKind.getOrDefault(kind, List.of());
    }

    /** Safe on any thread. */
    Optional<String> conversation(Message message) {
        for (Map.Entry<Integer, Leg> leg : of(message.destination().kind())) {
            Optional<String> named = leg.getValue().conversation(message);
            if (named.isPresent()) {
                return named;
            }
        }
        return Optional.empty();
    }

    /** The open sessions of one worker. */
    final class Burst implements AutoCloseable {
        private final IdentityHashMap<Leg, Leg.Session> sessions = new IdentityHashMap<>(4);

        int window(Destination destination) {
            return Math.max(
                    1,
                    of(destination.kind()).stream()
                            .mapToInt(leg -> leg.getValue().window(destination))
                            .min()
                            .orElse(1));
        }
        /** Tries the legs in turn. The stage always completes normally. */
        CompletionStage<Try> offer(Queued entry, boolean more) {
            CompletableFuture<Try> tried = new CompletableFuture<>();
            EventLoop.Timer timer = environment
                    .events()
                    .schedule(
                            PATIENCE,
                            () -> tried.complete(broken(entry, new TimeoutException("the leg never answered"))));
            Stages.then(
                    completedFuture(entry).thenCompose(first -> guarded(0, first, more)),
                    tried::complete,
                    failure -> tried.complete(broken(entry, failure)));
            return tried.whenComplete((result, failure) -> timer.cancel());
        }

        private CompletionStage<Try> guarded(int index, Queued entry, boolean more) {
            Message message = entry.message();
            if (index == guards.size() || message.payload() instanceof Payload.Report) {
                return from(0, entry, more, new ArrayList<>());
            }
            Map.Entry<String, Guard> guard = guards.get(index);
            if (!message.attributes().containsKey(guard.getKey())) {
                return guarded(index + 1, entry, more);
            }
            return guard.getValue().check(message).thenCompose(delivery -> {
                if (delivery instanceof Delivery.Passed) {
                    return guarded(index + 1, entry, more);
                }
                // The last attempt of a message that has begun says which leg must finish it.
                List<Attempt> noted = Progress.hasBegun(message)
                        ? List.of()
                        : List.of(new Attempt(environment.clock().instant(), "guard", cause(delivery)));
                return completedFuture(new Try(entry, noted, delivery));
            });
        }

        private CompletionStage<Try> from(int index, Queued entry, boolean more, List<Attempt> attempts) {
            Message message = entry.message();
            List<Map.Entry<Integer, Leg>> legs = of(message.destination().kind());
            if (index == legs.size()) {
                String cause = attempts.isEmpty()
                        ? "no-leg"
                        : attempts.get(attempts.size() - 1).cause();
                return completedFuture(new Try(entry, attempts, new Delivery.Failed(cause, Delivery.Handling.RETRY)));
            }
            Leg leg = legs.get(index).getValue();
            // The rest of a long message goes where its beginning went.
            if (Progress.hasBegun(message) && !begunBy(entry, leg) && index + 1 < legs.size()) {
                return from(index + 1, entry, more, attempts);
            }
            return sessions.computeIfAbsent(leg, unopened -> unopened.open(message.destination()))
                    .deliver(Progress.remainder(message), more)
                    .thenCompose(delivery -> {
                        String cause = cause(delivery);
                        if (!cause.isEmpty()) {
                            attempts.add(new Attempt(environment.clock().instant(), leg.name(), cause));
                            MessageLog.note(message.id(), "Tried by {}: {}", leg.name(), cause);
                            environment
                                    .metrics()
                                    .counter("delivery_attempts", "leg", leg.name(), "result", cause)
                                    .increment();
                        }
                        return delivery instanceof Delivery.Passed
                                ? from(index + 1, entry, more, attempts)
                                : completedFuture(new Try(entry, attempts, delivery));
                    });
        }

        private Try broken(Queued entry, Throwable failure) {
            if (logRate.tryAcquire()) {
                MessageLog.error(entry.message().id(), "A leg failed", failure);
            }
            close();
            return new Try(
                    entry,
                    List.of(new Attempt(environment.clock().instant(), "centre", "leg-failed")),
                    new Delivery.Failed("leg-failed", Delivery.Handling.RETRY));
        }

        @Override
        public void close() {
            for (Leg.Session session : sessions.values()) {
                try {
                    session.close();
                } catch (RuntimeException e) {
                    LOG.error("A leg did not close", e);
                }
            }
            sessions.clear();
        }
    }

    private static boolean begunBy(Queued entry, Leg leg) {
        return entry.attempts().isEmpty()
                || entry.attempts().get(entry.attempts().size() - 1).leg().equals(leg.name());
    }

    private static String cause(Delivery delivery) {
        if (delivery instanceof Delivery.Passed passed) {
            return passed.cause();
        }
        if (delivery instanceof Delivery.Failed failed) {
            return failed.cause();
        }
        return delivery instanceof Delivery.HandedOver ? "handed-over" : "delivered";
    }
}
