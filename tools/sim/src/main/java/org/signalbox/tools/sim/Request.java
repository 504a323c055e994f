package org.signalbox.tools.sim;

import org.signalbox.ra.api.map.SccpParty;

/** An operation that reached the simulated network. */
public record Request<Q>(SccpParty calling, SccpParty called, int version, Q operation) {}
