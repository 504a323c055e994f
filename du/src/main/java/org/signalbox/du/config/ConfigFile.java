package org.signalbox.du.config;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.signalbox.ra.api.binding.BindingException;

/** Loads a configuration file with all that it includes. */
public final class ConfigFile {
    private ConfigFile() {}

    public static Section load(Path file) throws ConfigException {
        return load(file, System.getenv());
    }

    /** Loads with these environment variables in place of the process's own. */
    public static Section load(Path file, Map<String, String> environment) throws ConfigException {
        try {
            return new Section(new Source(file, environment, List.of()).read(), "");
        } catch (BindingException e) {
            throw new ConfigException(e);
        }
    }
}
