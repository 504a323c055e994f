package org.signalbox.ra.api.billing;

/**
 * The messages of a period that have no record yet.
 *
 * @param complete whether the period certainly has none. A long backlog is not counted to its end
 */
public record Unsettled(int atLeast, boolean complete) {}
