package org.signalbox.tools.cli;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.signalbox.du.Installation;
import org.signalbox.ra.api.state.StoreException;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The entry point. A failure that the user can mend is one message and the exit status 1; bad usage is 2. */
@Command(
        name = "signalbox",
        description = "An SS7 messaging node.",
        versionProvider = Main.Version.class,
        mixinStandardHelpOptions = true,
        scope = CommandLine.ScopeType.INHERIT)
public final class Main {
    private static final List<String> COMMANDS = List.of(
            "run",
            "check",
            "status",
            "reload",
            "demo",
            "sim",
            "send",
            "trace",
            "import",
            "export",
            "number",
            "token",
            "billing",
            "statement",
            "backup",
            "restore",
            "migrate",
            "load",
            "bench",
            "completion");

    private Main() {}

    public static void main(String[] arguments) {
        // The log must outlive the drain, which is a shutdown hook too.
        System.setProperty("log4j2.shutdownHookEnabled", "false");
        System.exit(commandLine(arguments).execute(arguments));
    }

    /** Returns the command line, with only the named command if the arguments name one, which starts faster. */
    public static CommandLine commandLine(String... arguments) {
        CommandLine line = new CommandLine(new Main());
        for (String name : arguments.length > 0 && type(arguments[0]).isPresent() ? List.of(arguments[0]) : COMMANDS) {
            type(name).ifPresent(type -> line.addSubcommand(name, type));
        }
        return line.setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setExecutionExceptionHandler((failure, failed, parsed) -> {
                    if (failure instanceof RuntimeException && !(failure instanceof StoreException)) {
                        throw failure;
                    }
                    failed.getErr().println(failure.getMessage());
                    return 1;
                });
    }

    private static Optional<Class<?>> type(String name) {
        try {
            return Optional.of(Class.forName("org.signalbox.tools.cli."
                    + Pattern.compile("(?:^|-)(\\w)")
                            .matcher(name)
                            .replaceAll(m -> m.group(1).toUpperCase(Locale.ROOT)) + "Command"));
        } catch (ClassNotFoundException e) {
            return Optional.empty();
        }
    }

    /** Gives the version from the manifest. */
    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"signalbox " + Installation.version()};
        }
    }
}
