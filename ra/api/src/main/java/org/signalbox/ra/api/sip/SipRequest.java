package org.signalbox.ra.api.sip;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.signalbox.sms.Address;
import org.signalbox.sms.Msisdn;

/** What a configured proxy asks. */
public sealed interface SipRequest {
    /**
     * A MESSAGE.
     *
     * @param key the same for every retransmission, at whichever node
     * @param to the number in the Request-URI, normalised, if it has one
     * @param expires how long the message is worth delivering
     */
    record Page(
            String key,
            String callId,
            @Nullable String inReplyTo,
            Party from,
            @Nullable Address to,
            SipBody body,
            @Nullable Duration expires)
            implements SipRequest {}

    /** An INVITE that begins a call. */
    record Invite(Party from, @Nullable Address to) implements SipRequest {}

    /**
     * A REGISTER that adds or removes a contact.
     *
     * @param target the Request-URI that reaches the user
     * @param lease zero if the user has gone
     * @param takesSms whether the user's device has the feature {@code +g.3gpp.smsip}
     */
    record Register(Party user, String target, Duration lease, boolean takesSms) implements SipRequest {}

    /**
     * Somebody whom the proxy vouches for.
     *
     * @param number set if the identity is a telephone number
     * @param withheld whether they ask not to be named to the recipient (RFC 3323)
     */
    record Party(SipUri uri, @Nullable Msisdn number, boolean withheld) {}
}
