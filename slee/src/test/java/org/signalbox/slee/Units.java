package org.signalbox.slee;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.slee.management.DeploymentException;

/** Writes descriptors and packs them into jars. */
final class Units {
    static final String STARTED = "javax.slee.serviceactivity.ServiceStartedEvent";
    static final String END = "javax.slee.ActivityEndEvent";
    static final String TIMER = "javax.slee.facilities.TimerEvent";
    static final String SBB_JAR = "META-INF/sbb-jar.xml";

    private Units() {}

    static String tag(String name, Object... content) {
        return Stream.of(content)
                .map(String::valueOf)
                .collect(Collectors.joining("", "<" + name + ">", "</" + name.split(" ")[0] + ">"));
    }

    static String key(String kind, String name) {
        return tag(kind + "-name", name)
                + tag(kind + "-vendor", name.startsWith("javax.") ? "javax.slee" : "test")
                + tag(kind + "-version", "1.0");
    }

    static String eventType(String name, Class<?> type) {
        return tag("event-definition", key("event-type", name), tag("event-class-name", type.getName()));
    }

    static String event(String attributes, String name, String type, String... more) {
        return tag(
                "event " + attributes,
                tag("event-name", name),
                tag("event-type-ref", key("event-type", type)),
                String.join("", more));
    }

    static String receives(String name, String type) {
        return event("event-direction='Receive'", name, type);
    }

    static String initial(String name, String type, String... selection) {
        return event("event-direction='Receive' initial-event='True'", name, type, selection);
    }

    static String select(String variable) {
        return "<initial-event-select variable='" + variable + "'/>";
    }

    static String env(String name, String type, String value) {
        return tag(
                "env-entry",
                tag("env-entry-name", name),
                tag("env-entry-type", "java.lang." + type),
                tag("env-entry-value", value));
    }

    static String resource(String name) {
        return tag(
                "resource-adaptor-type-binding",
                tag("resource-adaptor-type-ref", key("resource-adaptor-type", "test")),
                tag("resource-adaptor-entity-binding", tag("resource-adaptor-object-name", name)));
    }

    static String sbb(String name, String className, String... more) {
        return tag(
                "sbb",
                key("sbb", name),
                tag("sbb-classes", tag("sbb-abstract-class", tag("sbb-abstract-class-name", className))),
                String.join("", more));
    }

    static String service(String name, String root, int priority) {
        return tag(
                "service", key("service", name), tag("root-sbb", key("sbb", root)), tag("default-priority", priority));
    }

    /** Returns the files of a unit with an event jar, an SBB jar and a service descriptor. */
    static Map<String, Object> unit(String events, String sbbs, String services) {
        return new HashMap<>(Map.of(
                "META-INF/deployable-unit.xml",
                        tag(
                                "deployable-unit",
                                tag("jar", "events.jar"),
                                tag("jar", "sbb.jar"),
                                tag("service-xml", "service.xml")),
                "events.jar", jar(Map.of("META-INF/event-jar.xml", tag("event-jar", events))),
                "sbb.jar", jar(Map.of(SBB_JAR, tag("sbb-jar", sbbs))),
                "service.xml", tag("service-xml", services)));
    }

    static byte[] jar(Map<String, ?> files) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (JarOutputStream jar = new JarOutputStream(bytes)) {
            for (var file : files.entrySet()) {
                jar.putNextEntry(new JarEntry(file.getKey()));
                jar.write(
                        file.getValue() instanceof byte[] raw
                                ? raw
                                : file.getValue().toString().getBytes(StandardCharsets.UTF_8));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    static DeployableUnit read(Path folder, Map<String, ?> files) throws IOException, DeploymentException {
        return DeployableUnit.read(Files.write(folder.resolve("unit.jar"), jar(files)), Units.class.getClassLoader());
    }
}
