package org.signalbox.sbb.missedcall;

import javax.slee.ActivityContextInterface;
import org.signalbox.ra.api.isup.CallEvent;
import org.signalbox.ra.api.map.MapEvent;
import org.signalbox.ra.api.service.BaseSbb;
import org.signalbox.ra.api.service.Node;

/** Passes calls and alerts to {@link MissedCalls}. */
public abstract class MissedCallSbb extends BaseSbb {
    @Override
    protected void start(Node node) {
        MissedCalls.start(node);
    }

    public void onCall(CallEvent event, ActivityContextInterface activity) {
        node().require(MissedCalls.class).onCall(event);
    }

    public void onAlert(MapEvent.AlertEvent event, ActivityContextInterface activity) {
        node().require(MissedCalls.class).onAlert(event);
    }
}
