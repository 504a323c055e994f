package org.signalbox.sbb.missedcall;

import java.time.Instant;

/** One caller, as the notice shows the number, with the time of the latest call and the count of them all. */
public record MissedCall(String caller, Instant time, long count) {}
