package org.signalbox.ra.sip;

import org.signalbox.ra.api.sip.SipAnswer;

/** A request that the adaptor answers itself, since no service could act on it. */
final class RefusedRequest extends Exception {
    private final int status;

    RefusedRequest(int status, String why) {
        super(why, null, false, false);
        this.status = status;
    }

    SipAnswer answer() {
        return SipAnswer.refusal(status, String.valueOf(getMessage()));
    }
}
