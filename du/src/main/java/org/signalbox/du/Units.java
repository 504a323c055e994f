package org.signalbox.du;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.slee.management.DeploymentException;
import org.jspecify.annotations.Nullable;
import org.signalbox.ra.api.adaptor.StartException;
import org.signalbox.slee.DeployableUnit;

/** Reads the built-in deployable unit, and then those in the deploy folder in order of name. */
final class Units {
    private Units() {}

    static List<DeployableUnit> read(@Nullable Path deployFolder) throws StartException {
        List<Path> files = new ArrayList<>(List.of(Installation.builtInUnit()));
        Path folder = deployFolder == null ? Installation.home().resolve("deploy") : deployFolder;
        if (deployFolder != null || Files.isDirectory(folder)) {
            try (Stream<Path> listed = Files.list(folder)) {
                listed.filter(file -> file.getFileName().toString().matches("[^.].*\\.(jar|du)"))
                        .sorted()
                        .forEach(files::add);
            } catch (IOException e) {
                throw StartException.ofFolder("The deploy folder " + folder + " (node.deploy) cannot be read", e);
            }
        }
        List<DeployableUnit> units = new ArrayList<>();
        for (Path file : files) {
            try {
                units.add(DeployableUnit.read(file, Units.class.getClassLoader()));
            } catch (DeploymentException e) {
                throw refused(e);
            }
        }
        return units;
    }

    static StartException refused(DeploymentException cause) {
        return new StartException("A deployable unit is refused. " + cause.getMessage(), cause);
    }
}
