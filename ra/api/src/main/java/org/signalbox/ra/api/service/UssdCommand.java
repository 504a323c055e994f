package org.signalbox.ra.api.service;

import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.signalbox.sms.Imsi;
import org.signalbox.sms.Msisdn;

/** Published by a service that subscribers command by USSD. The longest prefix that matches gets the request. */
public interface UssdCommand {
    /** Returns how the strings for this command begin, such as {@code *141*}. */
    String prefix();
    /** Returns the text that the caller sees. A wrong command gets a short help text. */
    CompletionStage<String> run(Call call);

    /** A whole string from a caller whom the network vouches for. A device has no MSISDN. */
    record Call(@Nullable Imsi imsi, @Nullable Msisdn msisdn, String text) {}
}
