package org.signalbox.tools.lab;

import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.signalbox.du.telemetry.Logging;
import org.signalbox.du.telemetry.LoggingSettings;

/** Keeps the log of nodes in this process to errors, so that it does not bury what the demo or a test prints. */
public final class QuietLog {
    private static final AtomicBoolean DONE = new AtomicBoolean();

    private QuietLog() {}

    public static void once() {
        if (!DONE.getAndSet(true)) {
            String level =
                    System.getenv().getOrDefault("SIGNALBOX_LAB_LOG", "error").toUpperCase(Locale.ROOT);
            Logging.configure(
                    new LoggingSettings(LoggingSettings.Format.TEXT, LoggingSettings.Level.valueOf(level), Map.of()));
        }
    }
}
