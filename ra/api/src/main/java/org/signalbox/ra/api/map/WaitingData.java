package org.signalbox.ra.api.map;

import org.jspecify.annotations.Nullable;
import org.signalbox.sms.Msisdn;

/**
 * What InformServiceCentre says, or mwd-Set in version 1.
 *
 * @param storedMsisdn the number that the alert will name, if the HLR gave one
 * @param centreListed whether the HLR will alert the asking centre
 */
public record WaitingData(
        @Nullable Msisdn storedMsisdn,
        boolean centreListed,
        boolean notReachable,
        boolean memoryFull,
        boolean notReachableForGprs) {
    public boolean hasFlag() {
        return notReachable || memoryFull || notReachableForGprs;
    }
}
