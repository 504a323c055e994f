package org.signalbox.ra.ss7.map;

/** The dialogs that are open now, and the number of peers that are known to need a lower version. */
public record MapStatus(int inboundDialogs, int outboundDialogs, long rememberedPeers, boolean draining) {}
