package org.signalbox.slee;

import static java.util.Objects.requireNonNullElse;

import java.time.Clock;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import javax.slee.management.DeploymentException;
import javax.slee.serviceactivity.ServiceStartedEvent;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.jspecify.annotations.Nullable;

/** Takes each event to the SBB entities that should have it. All of its state belongs to the event thread. */
final class EventRouter {
    private static final Logger LOG = LogManager.getLogger(EventRouter.class);

    final EventLoop loop;
    final Clock clock;
    final Listener listener;
    final NamingFacility names;
    private final List<ActiveService> services = new ArrayList<>();
    /** For the types of an event, the services that it can start. */
    private final Map<List<ComponentKey>, List<ActiveService>> startedBy = new HashMap<>();

    private final Queue<Runnable> checks = new ArrayDeque<>();
    private final Map<Service, Long> lastLogged = new HashMap<>();
    private long sequence;

    EventRouter(int capacity, Clock clock, Listener listener) {
        this.clock = clock;
        this.listener = listener;
        loop = new EventLoop(capacity, this::runChecks);
        names = new NamingFacility(loop);
    }

    long nextNumber() {
        return ++sequence;
    }

    void activate(Service service, Map<String, ?> resources) throws DeploymentException {
        if (services.stream().anyMatch(active -> active.service.equals(service))) {
            throw new DeploymentException(service + " is active already");
        }
        ActiveService active = new ActiveService(this, service, resources);
        Throwable failure;
        try {
            active.warmUp();
            services.add(active);
            startedBy.clear();
            FiredEvent started = new FiredEvent(
                    List.of(ComponentRegistry.SERVICE_STARTED), new ServiceStartedEvent() {}, null, active.context);
            failure = deliver(started, List.of(active));
        } catch (SbbFailure e) {
            failure = e.reason();
        }
        if (failure != null) {
            stop(active);
            throw new DeploymentException(service + " did not start: " + failure, failure);
        }
    }

    void deactivate(Service service) {
        services.stream()
                .filter(active -> active.service.equals(service))
                .findAny()
                .ifPresent(this::stop);
    }

    void deactivateAll() {
        while (!services.isEmpty()) {
            stop(services.get(services.size() - 1));
        }
    }

    private void stop(ActiveService service) {
        services.remove(service);
        startedBy.clear();
        service.stop();
    }

    /** Delivers an event, and returns the first thing that an SBB threw. */
    @Nullable
    Throwable deliver(FiredEvent fired) {
        Throwable failure = deliver(fired, startedBy(fired));
        runChecks();
        return failure;
    }

    /** Delivers an activity's last event. The caller runs the checks, so that a chain of ending activities does not recurse. */
    void deliverEnd(FiredEvent end) {
        deliver(end, startedBy(end));
    }

    private List<ActiveService> startedBy(FiredEvent fired) {
        return startedBy.computeIfAbsent(
                fired.types,
                first -> services.stream()
                        .filter(service -> service.initialHandler(fired) != null)
                        .toList());
    }

    private @Nullable Throwable deliver(FiredEvent fired, List<ActiveService> candidates) {
        long number = nextNumber();
        Throwable failure = null;
        for (ActiveService service : candidates) {
            try {
                service.attachRoot(fired, number);
            } catch (SbbFailure e) {
                report(service.service, e);
                failure = requireNonNullElse(failure, e.reason());
            }
        }
        // A handler may attach another entity, which then receives this event too.
        Queue<SbbEntity> recipients = fired.context.recipients(number);
        for (SbbEntity entity = recipients.poll(); entity != null; entity = recipients.poll()) {
            try {
                entity.receive(fired, number);
                fired.callback.handled(false);
            } catch (SbbFailure e) {
                fired.callback.handled(true);
                report(entity.pool.service.service, e);
                failure = requireNonNullElse(failure, e.reason());
            }
            if (fired.context.hasNewRecipients()) {
                recipients = fired.context.recipients(number);
            }
        }
        return failure;
    }

    /** Runs a check once no SBB code is on the stack. */
    void checkLater(Runnable check) {
        checks.add(check);
    }

    /** Removes the entities and ends the activities that nothing holds any longer. */
    void runChecks() {
        for (Runnable check = checks.poll(); check != null; check = checks.poll()) {
            check.run();
        }
    }

    void report(Service service, SbbFailure failure) {
        // Through the queue, so that a listener or an exception that misbehaves cannot break a delivery.
        loop.tryExecute(() -> {
            // A service that fails on every event must not spend the thread's time on stack traces.
            long second = clock.instant().getEpochSecond();
            if (!Objects.equals(lastLogged.put(service, second), second)) {
                LOG.error("An SBB of {} threw", service, failure.reason());
            }
            listener.failed(service, failure.reason());
        });
    }
}
