package org.signalbox.tools.load;

import java.time.Duration;

/** The totals of a run so far. */
public record Progress(Duration elapsed, long offered, long accepted, long refused, long delivered, int underWay) {}
