package org.signalbox.ra.api.map;

import org.jspecify.annotations.Nullable;
import org.signalbox.sms.Octets;

/**
 * A MAP error. The adaptor maps it to what the dialog's version and operation allow: absence is 27 before version 3 and
 * 6 from then on.
 *
 * @param detail the cause of an SM delivery failure, or the diagnostic of an absence
 * @param diagnostic a transfer-layer report, or nothing
 */
public record MapError(int code, @Nullable Integer detail, Octets diagnostic) {
    public static final int UNKNOWN_SUBSCRIBER = 1;
    public static final int UNIDENTIFIED_SUBSCRIBER = 5;
    public static final int ABSENT_SUBSCRIBER_SM = 6;
    public static final int ILLEGAL_SUBSCRIBER = 9;
    public static final int TELESERVICE_NOT_PROVISIONED = 11;
    public static final int ILLEGAL_EQUIPMENT = 12;
    public static final int CALL_BARRED = 13;
    public static final int FACILITY_NOT_SUPPORTED = 21;
    public static final int ABSENT_SUBSCRIBER = 27;
    public static final int SUBSCRIBER_BUSY_FOR_MT_SMS = 31;
    public static final int SM_DELIVERY_FAILURE = 32;
    public static final int MESSAGE_WAITING_LIST_FULL = 33;
    public static final int SYSTEM_FAILURE = 34;
    public static final int DATA_MISSING = 35;
    public static final int UNEXPECTED_DATA_VALUE = 36;
    public static final int UNKNOWN_ALPHABET = 71;
    public static final int USSD_BUSY = 72;

    public static MapError of(int code) {
        return new MapError(code, null, Octets.EMPTY);
    }

    public static MapError of(DeliveryFailure cause) {
        return of(cause, Octets.EMPTY);
    }

    public static MapError of(DeliveryFailure cause, Octets diagnostic) {
        return new MapError(SM_DELIVERY_FAILURE, cause.code(), diagnostic);
    }

    public boolean isAbsence() {
        return code == ABSENT_SUBSCRIBER || code == ABSENT_SUBSCRIBER_SM;
    }

    public boolean is(DeliveryFailure cause) {
        return code == SM_DELIVERY_FAILURE && detail != null && detail == cause.code();
    }

    /** SM-EnumeratedDeliveryFailureCause. */
    public enum DeliveryFailure {
        MEMORY_CAPACITY_EXCEEDED(0),
        EQUIPMENT_PROTOCOL_ERROR(1),
        EQUIPMENT_NOT_SM_EQUIPPED(2),
        UNKNOWN_SERVICE_CENTRE(3),
        SC_CONGESTION(4),
        INVALID_SME_ADDRESS(5),
        SUBSCRIBER_NOT_SC_SUBSCRIBER(6);
        private final int code;

        DeliveryFailure(int code) {
            this.code = code;
        }

        public int code() {
            return code;
        }
    }
}
