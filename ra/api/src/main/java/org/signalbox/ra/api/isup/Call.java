package org.signalbox.ra.api.isup;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.signalbox.sms.Address;

/**
 * What the switch said about a call.
 *
 * @param time when its IAM arrived
 * @param called the digits of the called number, from the IAM and any SAMs
 * @param caller null if the number is absent, incomplete or withheld. A withheld number never leaves the adaptor
 */
public record Call(
        Instant time,
        String called,
        @Nullable Address caller,
        @Nullable Address redirecting,
        @Nullable Address originalCalled,
        Reason reason) {
    public Call withMoreDigits(String digits) {
        return new Call(time, called + digits, caller, redirecting, originalCalled, reason);
    }

    /** Why the call was diverted (Q.763 3.45). */
    public enum Reason {
        /** The switch gave no reason, or a spare value. */
        UNKNOWN,
        BUSY,
        NO_REPLY,
        UNCONDITIONAL,
        DEFLECTION,
        NOT_REACHABLE
    }
}
