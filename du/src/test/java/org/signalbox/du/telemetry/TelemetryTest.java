package org.signalbox.du.telemetry;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.time.Clock;
import java.util.Map;
import org.apache.logging.log4j.LogManager;
import org.junit.jupiter.api.Test;

class TelemetryTest {
    @Test
    void exportsCountersGaugesAndAlarms() {
        try (Telemetry telemetry = new Telemetry(Clock.systemUTC())) {
            telemetry.counter("map.dialogs", "version", "3").increment();
            telemetry.counter("map.dialogs", "version", "3").increment();
            telemetry.gauge("queued", () -> 1);
            telemetry.gauge("queued", () -> 7);
            telemetry.raise("link-down", "No link");
            assertThat(telemetry.scrape())
                    .contains(
                            "signalbox_map_dialogs_total{version=\"3\"} 2.0",
                            "signalbox_queued 7.0",
                            "signalbox_alarm{name=\"link-down\"} 1.0",
                            "jvm_memory_used_bytes");
            assertThat(telemetry.alarms()).extracting(Alarm::description).containsExactly("No link");
            telemetry.clear("link-down");
            assertThat(telemetry.scrape()).contains("signalbox_alarm{name=\"link-down\"} 0.0", "signalbox_alarms 0.0");
        }
    }

    @Test
    void logsOneLineForAnEventAndKeepsLibrariesQuiet() {
        assertThat(logged(LoggingSettings.Format.TEXT)).matches("\\S+Z INFO  Sample one\\\\ntwo \"q\"\\R");
        assertThat(logged(LoggingSettings.Format.JSON))
                .hasLineCount(1)
                .startsWith("{\"time\":")
                .contains("\"level\":\"INFO\"", "\"message\":\"one\\ntwo \\\"q\\\"\"");
    }

    private static String logged(LoggingSettings.Format format) {
        PrintStream original = System.err;
        ByteArrayOutputStream seen = new ByteArrayOutputStream();
        System.setErr(new PrintStream(seen, true, StandardCharsets.UTF_8));
        try {
            Logging.configure(new LoggingSettings(format, LoggingSettings.Level.INFO, Map.of()));
            LogManager.getLogger("org.signalbox.Sample").info("one\ntwo \"q\"");
            LogManager.getLogger("org.mobicents.protocols.Map").error("a whole PDU");
        } finally {
            System.setErr(original);
            Logging.configure(LoggingSettings.DEFAULT);
        }
        return seen.toString(StandardCharsets.UTF_8);
    }
}
