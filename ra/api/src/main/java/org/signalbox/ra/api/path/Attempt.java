package org.signalbox.ra.api.path;

import java.time.Instant;

/** One try at delivery: when, by which leg, and the cause of its failure or else {@code delivered}. */
public record Attempt(Instant time, String leg, String cause) {}
