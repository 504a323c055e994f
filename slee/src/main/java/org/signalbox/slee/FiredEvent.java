package org.signalbox.slee;

import java.util.List;
import javax.slee.Address;
import org.jspecify.annotations.Nullable;

/** One occurrence of an event. Two firings of one object are different events, so this is not a record. */
final class FiredEvent {
    final Object event;
    final @Nullable Address address;
    final ActivityContext context;
    final Container.Callback callback;
    final List<ComponentKey> types;

    FiredEvent(List<ComponentKey> types, Object event, @Nullable Address address, ActivityContext context) {
        this(types, event, address, context, failed -> {});
    }

    FiredEvent(
            List<ComponentKey> types,
            Object event,
            @Nullable Address address,
            ActivityContext context,
            Container.Callback callback) {
        this.callback = callback;
        this.types = types;
        this.event = event;
        this.address = address;
        this.context = context;
    }

    /** Returns the SBB's handler for the most specific of the event's types that it receives. */
    @Nullable
    EventHandler handlerIn(SbbComponent sbb) {
        for (ComponentKey type : types) {
            EventHandler handler = sbb.handlers.get(type);
            if (handler != null) {
                return handler;
            }
        }
        return null;
    }
}
