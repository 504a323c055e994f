package org.signalbox.sbb.ussd;

import java.util.List;
import org.signalbox.ra.api.settings.Default;
import org.signalbox.sms.NumberPattern;

/**
 * The {@code services.ussd} section.
 *
 * @param acceptFrom the titles of the HLRs, which are believed on who is calling
 * @param gateways the application tokens that may bring requests over HTTP, and are believed in the same way
 */
public record UssdSettings(
        @Default("[]") List<NumberPattern> acceptFrom,
        @Default("[]") List<String> gateways) {}
