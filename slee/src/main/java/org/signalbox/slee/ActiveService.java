package org.signalbox.slee;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import javax.slee.UnrecognizedActivityException;
import javax.slee.management.DeploymentException;
import javax.slee.nullactivity.NullActivityContextInterfaceFactory;
import javax.slee.nullactivity.NullActivityFactory;
import javax.slee.serviceactivity.ServiceActivity;
import javax.slee.serviceactivity.ServiceActivityContextInterfaceFactory;
import javax.slee.serviceactivity.ServiceActivityFactory;
import org.jspecify.annotations.Nullable;

/** A running service: its root entities by convergence name, and a pool for each of its SBBs. */
final class ActiveService implements ServiceActivity {
    private static final String ENVIRONMENT = "java:comp/env/";

    final EventRouter router;
    final Service service;
    final ActivityContext context;
    private final ServiceTimers timers;
    private final Map<ComponentKey, SbbPool> pools = new LinkedHashMap<>();
    private final Map<EventSelector.ConvergenceName, SbbEntity> roots = new LinkedHashMap<>();
    private final SbbPool rootPool;
    private boolean stopped;

    ActiveService(EventRouter router, Service service, Map<String, ?> resources) throws DeploymentException {
        this.router = router;
        this.service = service;
        context = new ActivityContext(router, this);
        timers = new ServiceTimers(router);
        addPool(service.root, resources);
        rootPool = requireNonNull(pools.get(service.root.key));
    }

    private void addPool(SbbComponent sbb, Map<String, ?> resources) throws DeploymentException {
        if (pools.containsKey(sbb.key)) {
            return;
        }
        Map<String, Object> bindings = new HashMap<>(sbb.envEntries);
        for (String name : sbb.resourceNames) {
            Object resource = resources.get(name);
            if (resource == null) {
                throw new DeploymentException(sbb.key + " binds the resource " + name + ", but there are only "
                        + new TreeSet<>(resources.keySet()));
            }
            bindings.put(name, resource);
        }
        bindings.putAll(facilities());
        Map<String, Object> environment = new HashMap<>();
        bindings.forEach((name, value) -> environment.put(ENVIRONMENT + name, value));
        pools.put(sbb.key, new SbbPool(this, sbb, environment));
        for (AbstractMethod method : sbb.abstractMethods.values()) {
            if (method instanceof AbstractMethod.Children children) {
                addPool(requireNonNull(service.unit.sbbs().get(children.sbb())), resources);
            }
        }
    }

    private Map<String, Object> facilities() {
        AlarmAndTraceFacility notices = new AlarmAndTraceFacility(router, service);
        return Map.of(
                "slee/facilities/timer",
                timers,
                "slee/facilities/alarm",
                notices,
                "slee/facilities/trace",
                notices,
                "slee/facilities/activitycontextnaming",
                router.names,
                "slee/nullactivity/factory",
                (NullActivityFactory) () -> new NullActivityHandle(router),
                "slee/nullactivity/activitycontextinterfacefactory",
                (NullActivityContextInterfaceFactory) NullActivityHandle::contextOf,
                "slee/serviceactivity/factory",
                (ServiceActivityFactory) () -> this,
                "slee/serviceactivity/activitycontextinterfacefactory",
                (ServiceActivityContextInterfaceFactory) ActiveService::contextOf);
    }

    private static ActivityContext contextOf(ServiceActivity activity) throws UnrecognizedActivityException {
        if (requireNonNull(activity) instanceof ActiveService active) {
            return active.context;
        }
        throw new UnrecognizedActivityException(activity);
    }

    /** Makes one object of each SBB, so that a class that cannot work fails now and not on live traffic. */
    void warmUp() throws SbbFailure {
        for (SbbPool pool : pools.values()) {
            pool.give(pool.take());
        }
    }

    SbbPool pool(ComponentKey sbb) {
        return requireNonNull(pools.get(sbb));
    }

    /** If the event is initial for this service, attaches the root entity of its convergence name, old or new. */
    void attachRoot(FiredEvent fired, long number) throws SbbFailure {
        EventHandler handler = initialHandler(fired);
        if (handler == null) {
            return;
        }
        EventSelector.ConvergenceName name = new EventSelector(handler, fired).convergenceName(rootPool);
        if (name == null) {
            return;
        }
        SbbEntity root = roots.get(name);
        if (root == null) {
            root = new SbbEntity(rootPool, null, (byte) service.priority(), () -> roots.remove(name));
            root.create(number);
            if (root.isRemoved()) {
                return;
            }
            roots.put(name, root);
        }
        fired.context.attach(root);
    }

    @Nullable
    EventHandler initialHandler(FiredEvent fired) {
        EventHandler handler = fired.handlerIn(service.root);
        return handler != null && handler.isInitial() ? handler : null;
    }

    boolean isStopped() {
        return stopped;
    }

    void stop() {
        context.endNow();
        stopped = true;
        List.copyOf(roots.values()).forEach(SbbEntity::remove);
        timers.close();
        router.runChecks();
        pools.values().forEach(SbbPool::drain);
    }
}
