package org.signalbox.sbb.homerouting;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.signalbox.ra.api.map.Routing;
import org.signalbox.sms.Address;
import org.signalbox.sms.GlobalTitle;

/**
 * What a correlation IMSI stands for.
 *
 * @param routing the HLR's answer, if there was one
 * @param askedBy the calling title of the question
 * @param serviceCentre the centre that the question named
 */
public record Correlation(
        Address recipient,
        @Nullable Routing routing,
        String askedBy,
        GlobalTitle serviceCentre,
        Instant made,
        Instant expires) {
    Correlation until(Instant end) {
        return new Correlation(recipient, routing, askedBy, serviceCentre, made, end);
    }
}
