package org.signalbox.tools.cli;

import java.nio.file.Path;
import org.signalbox.du.Blueprint;
import org.signalbox.du.config.ConfigException;
import org.signalbox.ra.api.adaptor.StartException;
import picocli.CommandLine.Option;

/** The options that name a node's configuration and data. */
final class NodeFiles {
    @Option(
            names = {"-c", "--config"},
            required = true,
            paramLabel = "FILE",
            description = "The node's configuration.")
    private Path config = Path.of("");

    @Option(
            names = {"-d", "--data-dir"},
            paramLabel = "DIR",
            defaultValue = "data",
            description = "The node's data folder. Default: ${DEFAULT-VALUE}.")
    private Path dataDir = Path.of("");

    Blueprint blueprint() throws ConfigException, StartException {
        return Blueprint.load(config);
    }

    Path dataDir() {
        return dataDir;
    }
}
