package org.signalbox.ra.api.billing;

/** The totals of a statement, in short messages: each part of a long one counts. */
public record PartnerAccount(ChargeOn chargeOn, Totals sent, Totals received) {
    /** One direction. */
    public record Totals(long messages, long delivered, long charged) {}
}
