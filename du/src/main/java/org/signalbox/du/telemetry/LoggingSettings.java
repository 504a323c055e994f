package org.signalbox.du.telemetry;

import java.util.Map;
import org.signalbox.ra.api.settings.Default;

/**
 * The {@code logging} section.
 *
 * @param loggers levels for single packages or classes
 */
public record LoggingSettings(
        @Default("text") Format format,
        @Default("info") Level level,
        @Default("{}") Map<String, Level> loggers) {
    public static final LoggingSettings DEFAULT = new LoggingSettings(Format.TEXT, Level.INFO, Map.of());

    public LoggingSettings {
        loggers = Map.copyOf(loggers);
    }

    /** How a line is written. */
    public enum Format {
        TEXT,
        JSON
    }

    /** The least that is logged. */
    public enum Level {
        DEBUG,
        INFO,
        WARN,
        ERROR,
        OFF
    }
}
