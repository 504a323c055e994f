package org.signalbox.sms.tpdu;

import java.time.OffsetDateTime;
import org.signalbox.sms.Octets;

/** Values of TP-FCS (TS 23.040 9.2.3.22). */
public final class FailureCause {
    public static final int COMMAND_CANNOT_BE_ACTIONED = 0xA0;
    public static final int COMMAND_UNSUPPORTED = 0xA1;
    public static final int TPDU_NOT_SUPPORTED = 0xB0;
    public static final int SC_BUSY = 0xC0;
    public static final int NO_SC_SUBSCRIPTION = 0xC1;
    public static final int SC_SYSTEM_FAILURE = 0xC2;
    public static final int INVALID_SME_ADDRESS = 0xC3;
    public static final int DESTINATION_BARRED = 0xC4;
    public static final int DUPLICATE = 0xC5;
    public static final int VALIDITY_NOT_SUPPORTED = 0xC7;
    public static final int UNSPECIFIED = 0xFF;

    private FailureCause() {}

    /** Returns an SMS-SUBMIT-REPORT for RP-ERROR (9.2.2.2a). */
    public static Octets submitReport(int cause, OffsetDateTime time) {
        return new TpduWriter().octet(0x01).octet(cause).octet(0).time(time).toOctets();
    }
}
