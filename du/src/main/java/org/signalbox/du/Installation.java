package org.signalbox.du;

import static java.util.Objects.requireNonNullElse;

import java.net.URI;
import java.nio.file.Path;

/** Where this copy of Signalbox has its files. */
public final class Installation {
    private Installation() {}
    /** Returns the folder that holds the examples and the profiles. */
    public static Path home() {
        return Path.of(System.getProperty("signalbox.home", "."))
                .toAbsolutePath()
                .normalize();
    }

    public static String version() {
        return requireNonNullElse(Installation.class.getPackage().getImplementationVersion(), "development");
    }
    /** Returns the unit with the built-in services, which stands beside this module's classes. */
    static Path builtInUnit() {
        return Path.of(URI.create(Installation.class
                        .getProtectionDomain()
                        .getCodeSource()
                        .getLocation()
                        .toString()))
                .resolveSibling("signalbox-services.du");
    }
}
