package org.signalbox.sbb.ucp;

import java.time.Duration;
import org.signalbox.ra.api.settings.Default;

/**
 * The {@code services.ucp} section. The accounts are in {@code ucp.server}.
 *
 * @param maxDeferral how far ahead an application may put off a delivery
 */
public record UcpServiceSettings(@Default("7d") Duration maxDeferral) {}
