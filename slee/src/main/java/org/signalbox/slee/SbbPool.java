package org.signalbox.slee;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import javax.slee.Sbb;

/** The idle objects of one SBB in one service. An object serves an entity for one call, so few are needed. */
final class SbbPool {
    final ActiveService service;
    final SbbComponent component;
    final Map<String, Object> environment;
    private final Deque<SbbObject> idle = new ArrayDeque<>();

    SbbPool(ActiveService service, SbbComponent component, Map<String, Object> environment) {
        this.service = service;
        this.component = component;
        this.environment = environment;
    }

    SbbObject take() throws SbbFailure {
        SbbObject object = idle.poll();
        return object != null ? object : new SbbObject(this);
    }

    void give(SbbObject object) {
        object.serve(null);
        idle.push(object);
    }

    void drain() {
        for (SbbObject object = idle.poll(); object != null; object = idle.poll()) {
            try {
                object.run(Sbb::unsetSbbContext);
            } catch (SbbFailure e) {
                service.router.report(service.service, e);
            }
        }
    }
}
