package org.signalbox.ra.api.isup;

import java.util.function.Consumer;
import org.signalbox.ra.api.node.Inbound;

/** A call came, and the adaptor has released it already. A SLEE event type. */
public final class CallEvent extends Inbound {
    private final Call call;
    private final Consumer<Reason> onUnserved;

    public CallEvent(Call call, Consumer<Reason> onUnserved) {
        this.call = call;
        this.onUnserved = onUnserved;
    }

    public Call call() {
        return call;
    }

    @Override
    public void refuseUnserved(Reason reason) {
        onUnserved.accept(reason);
    }
}
