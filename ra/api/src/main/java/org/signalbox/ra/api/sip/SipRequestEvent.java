package org.signalbox.ra.api.sip;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.signalbox.ra.api.node.Inbound;

/** A request from a configured proxy. A SLEE event type. Only the first answer counts. */
public final class SipRequestEvent extends Inbound {
    private final SipRequest request;
    private final Consumer<SipAnswer> responder;
    private final AtomicBoolean answered = new AtomicBoolean();

    public SipRequestEvent(SipRequest request, Consumer<SipAnswer> responder) {
        this.request = request;
        this.responder = responder;
    }

    public SipRequest request() {
        return request;
    }

    public void answer(SipAnswer answer) {
        if (answered.compareAndSet(false, true)) {
            responder.accept(answer);
        }
    }

    @Override
    public void refuseUnserved(Reason reason) {
        answer(reason == Reason.NO_SERVICE ? SipAnswer.refusal(501, "No service takes this request") : SipAnswer.BUSY);
    }
}
