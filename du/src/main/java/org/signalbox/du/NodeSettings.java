package org.signalbox.du;

import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.signalbox.ra.api.settings.Default;
import org.signalbox.ra.api.settings.Range;

/**
 * The {@code node} section.
 *
 * @param deploy a folder of further deployable units
 * @param drainTimeout how long a stopping node waits for accepted work
 * @param eventQueue how many events may wait for the services before new ones are refused
 */
public record NodeSettings(
        @Nullable Path deploy,
        @Default("45s") Duration drainTimeout,
        @Default("20000") @Range(min = 1) int eventQueue) {}
