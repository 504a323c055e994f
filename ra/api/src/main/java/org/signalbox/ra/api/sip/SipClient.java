package org.signalbox.ra.api.sip;

import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.signalbox.sms.Address;

/** Sends MESSAGE requests, always through a configured proxy. */
public interface SipClient {
    /** Tries once. The stage always completes normally, on the event thread, within a time limit. */
    CompletionStage<Result> send(Outgoing message);

    /**
     * A MESSAGE.
     *
     * @param target the Request-URI: the text of {@code to}, or the target of a registration
     * @param from a sender in the operator's domain, or null for the node itself
     * @param inReplyTo the Call-ID of the MESSAGE that this one answers
     */
    record Outgoing(
            String callId,
            String target,
            SipUri to,
            @Nullable Address from,
            SipBody body,
            @Nullable String inReplyTo) {}

    /** How a MESSAGE ended. */
    sealed interface Result {}

    /** The final response. */
    record Answered(int status) implements Result {}

    /** Why there is no response. */
    enum Fault implements Result {
        /** It may or may not have arrived. */
        TIMEOUT,
        /** Nothing was sent, since the proxy takes no connection. */
        UNREACHABLE,
        /** Nothing was sent, since the window is full. */
        CONGESTED,
        /** Nothing was sent, since the stack cannot write the address. */
        BAD_ADDRESS
    }
}
