package org.signalbox.du.telemetry;

import java.time.Instant;

/** A condition that needs an operator now. */
public record Alarm(String name, String description, Instant since) {}
