package org.signalbox.sbb.missedcall;

import org.signalbox.ra.api.settings.Default;
import org.signalbox.ra.api.state.Documents;
import org.signalbox.ra.api.state.Kind;
import org.signalbox.sms.Msisdn;

/**
 * A subscriber's choices. Without an entry, the defaults hold.
 *
 * @param voice whether notices go to the voice gateway
 */
public record MissedCallOptions(
        Msisdn number,
        @Default("true") boolean enabled,
        @Default("false") boolean voice) {
    static final Kind<MissedCallOptions> KIND = Kind.of("missed-call-options", MissedCallOptions.class);

    static MissedCallOptions of(Documents documents, Msisdn number) {
        return documents.get(KIND, number.digits()).orElseGet(() -> new MissedCallOptions(number, true, false));
    }
}
