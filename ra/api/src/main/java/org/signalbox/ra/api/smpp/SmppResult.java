package org.signalbox.ra.api.smpp;

import org.signalbox.ra.api.path.Delivery;

/** How a request of the node's ended. */
public sealed interface SmppResult {
    /** Returns what this means for an attempt at delivery. */
    default Delivery toDelivery(int partsDelivered) {
        if (this instanceof Refused refused) {
            int status = refused.status();
            Delivery.Handling handling =
                    SmppStatus.isPermanent(status) ? Delivery.Handling.FAIL : Delivery.Handling.HOLD;
            return status == SmppStatus.THROTTLED
                    ? new Delivery.Failed("smpp-throttled", Delivery.Handling.DEFER, partsDelivered)
                    : new Delivery.Failed("smpp-status-" + SmppStatus.label(status), handling, partsDelivered);
        }
        if (this instanceof NotSent) {
            return new Delivery.Failed("no-bind", Delivery.Handling.DEFER, partsDelivered);
        }
        return this instanceof NoAnswer
                ? new Delivery.Failed("smpp-no-answer", Delivery.Handling.RETRY, partsDelivered)
                : Delivery.DONE;
    }

    /** The peer has it. The id is empty in answer to a deliver_sm. */
    record Accepted(String messageId) implements SmppResult {}

    record Refused(int status) implements SmppResult {}

    /** No node has a bind with room for it. */
    record NotSent() implements SmppResult {}

    /** It may have arrived: the time ran out, or the connection ended first. */
    record NoAnswer() implements SmppResult {}
}
