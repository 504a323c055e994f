package org.signalbox.ra.api.map;

/** What a centre tells the HLR about an attempt. */
public enum DeliveryStatus {
    MEMORY_FULL,
    ABSENT,
    DELIVERED
}
