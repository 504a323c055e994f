package org.signalbox.ra.ss7.link;

import java.io.IOException;
import org.mobicents.protocols.ss7.sccp.parameter.ReturnCauseValue;

/** One SCCP message cannot be read or cannot be carried on. */
final class SccpException extends IOException {
    private final String reason;
    private final ReturnCauseValue returnCause;

    SccpException(String reason, ReturnCauseValue returnCause, String detail) {
        super(detail);
        this.reason = reason;
        this.returnCause = returnCause;
    }

    static SccpException malformed(String detail) {
        return new SccpException("malformed", ReturnCauseValue.ERR_IN_LOCAL_PROCESSING, detail);
    }

    /** Returns the label under which it is counted. */
    String reason() {
        return reason;
    }

    ReturnCauseValue returnCause() {
        return returnCause;
    }
}
