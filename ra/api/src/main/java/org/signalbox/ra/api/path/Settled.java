package org.signalbox.ra.api.path;

import java.time.Instant;
import java.util.List;

/** The record of a message with its final outcome. Its user data is kept only if the operator says so. */
public record Settled(Message message, int parts, Outcome outcome, Instant done, List<Attempt> attempts) {}
