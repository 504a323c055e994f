package org.signalbox.du.telemetry;

import java.util.HashMap;
import java.util.Map;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.logging.log4j.core.config.builder.api.ConfigurationBuilder;
import org.apache.logging.log4j.core.config.builder.api.ConfigurationBuilderFactory;
import org.apache.logging.log4j.core.config.builder.api.LayoutComponentBuilder;
import org.apache.logging.log4j.core.config.builder.impl.BuiltConfiguration;

/** Sends the log to standard error, one event to a line. */
public final class Logging {
    private static final String TEXT =
            "%d{yyyy-MM-dd'T'HH:mm:ss.SSS'Z'}{UTC} %-5level %c{1} %enc{%m}{CRLF}%notEmpty{ %X}%n";
    private static final String JSON = """
 {"time": {"$resolver": "timestamp", "pattern": {"format": "yyyy-MM-dd'T'HH:mm:ss.SSS'Z'", "timeZone": "UTC"}},
  "level": {"$resolver": "level", "field": "name"},
  "logger": {"$resolver": "logger", "field": "name"},
  "thread": {"$resolver": "thread", "field": "name"},
  "message": {"$resolver": "message", "stringified": true},
  "context": {"$resolver": "mdc", "flatten": true, "stringified": true},
  "error": {"$resolver": "exception", "field": "stackTrace", "stackTrace": {"stringified": true}}}
 """;
    /** jSS7 prints whole PDUs, message text included, even in its errors. The adaptor logs and counts what matters. */
    private static final Map<String, Level> LIBRARIES = Map.of(
            "org.mobicents",
            Level.OFF,
            "com.hazelcast",
            Level.ERROR,
            // It prints a stack trace for a port that is taken, which the start then reports in one line.
            "com.hazelcast.instance.AddressPicker",
            Level.OFF,
            // It warns on a host that has only loopback, where random channel ids do as well.
            "io.netty.util.internal.MacAddressUtil",
            Level.ERROR,
            "org.eclipse.jetty",
            Level.ERROR,
            "org.jsmpp",
            Level.OFF,
            "gov.nist",
            Level.OFF,
            "io.netty",
            Level.WARN,
            "io.micrometer",
            Level.WARN,
            "com.zaxxer",
            Level.WARN);

    private Logging() {}

    /** Applies the settings. It may be called again on a reload. */
    public static void configure(LoggingSettings settings) {
        ConfigurationBuilder<BuiltConfiguration> builder = ConfigurationBuilderFactory.newConfigurationBuilder();
        // The node still logs while it drains, which is inside a shutdown hook.
        builder.setShutdownHook("disable").setStatusLevel(Level.ERROR);
        LayoutComponentBuilder layout = settings.format() == LoggingSettings.Format.JSON
                ? builder.newLayout("JsonTemplateLayout").addAttribute("eventTemplate", JSON)
                : builder.newLayout("PatternLayout").addAttribute("pattern", TEXT);
        builder.add(builder.newAppender("stderr", "Console")
                .addAttribute("target", "SYSTEM_ERR")
                .addAttribute("follow", true)
                .add(layout.addAttribute("charset", "UTF-8")));
        Level root = Level.valueOf(settings.level().name());
        Map<String, Level> levels = new HashMap<>();
        LIBRARIES.forEach((name, level) -> levels.put(name, level.isMoreSpecificThan(root) ? level : root));
        settings.loggers().forEach((name, level) -> levels.put(name, Level.valueOf(level.name())));
        levels.forEach((name, level) -> builder.add(builder.newLogger(name, level)));
        builder.add(builder.newRootLogger(root).add(builder.newAppenderRef("stderr")));
        Configurator.reconfigure(builder.build(false));
    }
}
