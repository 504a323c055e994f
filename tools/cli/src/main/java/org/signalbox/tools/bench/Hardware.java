package org.signalbox.tools.bench;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Says what a figure was measured on. */
final class Hardware {
    private Hardware() {}

    static String describe(List<String> jvmOptions) throws IOException {
        var system = (com.sun.management.OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean();
        return String.format(
                Locale.ROOT,
                "%d cores of %s, shared with the load generator; %d GB; %s %s; load average %.1f%nJava %s with %s",
                system.getAvailableProcessors(),
                processor(),
                system.getTotalMemorySize() >> 30,
                system.getName(),
                system.getVersion(),
                system.getSystemLoadAverage(),
                Runtime.version(),
                jvmOptions.stream().filter(option -> option.startsWith("-X")).collect(Collectors.joining(" ")));
    }

    private static String processor() throws IOException {
        Path cpus = Path.of("/proc/cpuinfo");
        return (Files.isReadable(cpus) ? Files.readAllLines(cpus) : List.<String>of())
                .stream()
                        .filter(line -> line.startsWith("model name"))
                        .map(line -> line.substring(line.indexOf(':') + 1).strip())
                        .findFirst()
                        .orElse(System.getProperty("os.arch"));
    }
}
