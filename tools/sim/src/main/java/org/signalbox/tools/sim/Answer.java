package org.signalbox.tools.sim;

import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import org.signalbox.ra.api.map.MapError;
import org.signalbox.ra.api.map.MapOutcome;
import org.signalbox.sms.text.UssdString;

/** How an operation of the simulator ended, in a form that is easy to assert on and to print. */
public record Answer<R>(MapOutcome<R> outcome) {
    private static final Map<Integer, String> ERRORS = Map.ofEntries(
            Map.entry(MapError.UNKNOWN_SUBSCRIBER, "unknown-subscriber"),
            Map.entry(MapError.UNIDENTIFIED_SUBSCRIBER, "unidentified-subscriber"),
            Map.entry(MapError.ABSENT_SUBSCRIBER_SM, "absent-subscriber"),
            Map.entry(MapError.ILLEGAL_SUBSCRIBER, "illegal-subscriber"),
            Map.entry(MapError.TELESERVICE_NOT_PROVISIONED, "teleservice-not-provisioned"),
            Map.entry(MapError.ILLEGAL_EQUIPMENT, "illegal-equipment"),
            Map.entry(MapError.CALL_BARRED, "call-barred"),
            Map.entry(MapError.FACILITY_NOT_SUPPORTED, "facility-not-supported"),
            Map.entry(MapError.ABSENT_SUBSCRIBER, "absent-subscriber"),
            Map.entry(MapError.SUBSCRIBER_BUSY_FOR_MT_SMS, "subscriber-busy"),
            Map.entry(MapError.SM_DELIVERY_FAILURE, "delivery-failure"),
            Map.entry(MapError.MESSAGE_WAITING_LIST_FULL, "waiting-list-full"),
            Map.entry(MapError.SYSTEM_FAILURE, "system-failure"),
            Map.entry(MapError.DATA_MISSING, "data-missing"),
            Map.entry(MapError.UNEXPECTED_DATA_VALUE, "unexpected-data-value"),
            Map.entry(MapError.UNKNOWN_ALPHABET, "unknown-alphabet"),
            Map.entry(MapError.USSD_BUSY, "ussd-busy"));

    public boolean isAccepted() {
        return outcome instanceof MapOutcome.Result;
    }

    /** Returns the result, or throws with what came in its place. */
    public R value() {
        if (outcome instanceof MapOutcome.Result<R> result) {
            return result.value();
        }
        throw new SimulatorException("expected a result, but the answer was: " + this);
    }

    /** Returns the peer's error, or throws with what came in its place. */
    public MapError error() {
        if (outcome instanceof MapOutcome.Refused<R> refused) {
            return refused.error();
        }
        throw new SimulatorException("expected an error, but the answer was: " + this);
    }

    /** Returns the text of a USSD result, or throws with what came in its place. */
    public String text() {
        if (value() instanceof UssdString string) {
            return string.text().orElseThrow(() -> new SimulatorException("the USSD answer is not text"));
        }
        throw new SimulatorException("only a USSD answer has a text");
    }

    /** Carries a refusal or failure over to the operation that depended on this one. */
    <T> Answer<T> passOn() {
        return new Answer<>(
                outcome instanceof MapOutcome.Failed<R> failed
                        ? new MapOutcome.Failed<>(failed.fault())
                        : MapOutcome.refused(error()));
    }

    @Override
    public String toString() {
        if (outcome instanceof MapOutcome.Failed<R> failed) {
            return "failed: " + spelt(failed.fault());
        }
        if (isAccepted()) {
            return "accepted";
        }
        MapError error = error();
        return "refused: "
                + Arrays.stream(MapError.DeliveryFailure.values())
                        .filter(error::is)
                        .findFirst()
                        .map(Answer::spelt)
                        .orElseGet(() -> ERRORS.getOrDefault(error.code(), "error " + error.code()));
    }

    private static String spelt(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
