package org.signalbox.ra.api.admin;

import org.signalbox.sms.Msisdn;

/** How much was erased: the services' records, waiting messages, and records of settled messages. */
public record Erasure(Msisdn number, int records, int waiting, int history) {}
