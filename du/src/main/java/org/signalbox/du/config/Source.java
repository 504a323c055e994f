package org.signalbox.du.config;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.signalbox.ra.api.binding.DecodedText;
import org.signalbox.ra.api.binding.Value;

/**
 * One file of the configuration.
 *
 * @param includers the files that led to it
 */
record Source(Path file, Map<String, String> environment, List<Path> includers) {
    static final int LARGEST = 4 << 20;
    private static final int DEEPEST_INCLUDE = 8;
    private static final Logger LOG = LogManager.getLogger(Source.class);

    YamlValue read() {
        return read("");
    }

    /** Reads the file that a scalar names, or the YAML files of that folder laid over one another in order of name. */
    YamlValue include(YamlValue name, String expectation) {
        Path target;
        try {
            target = name.path();
        } catch (IllegalArgumentException e) {
            throw name.fault(expectation);
        }
        if (name.raw().isEmpty() || !Files.exists(target)) {
            // Anything but a file's name may be a secret under the wrong key.
            throw name.fault(expectation
                    + (name.raw().matches(".*(\\.ya?ml|\\.d/?)")
                            ? "; there is no " + target
                            : "; there is no file of this name"));
        }
        List<Path> chain = Stream.concat(
                        includers.stream(), Stream.of(file.toAbsolutePath().normalize()))
                .toList();
        YamlValue merged = name.emptied();
        for (Path part : filesOf(target, name)) {
            if (chain.contains(part.toAbsolutePath().normalize())) {
                throw name.fault("expected no circle, but " + part + " includes itself");
            }
            if (chain.size() > DEEPEST_INCLUDE) {
                throw name.fault("expected includes no more than " + DEEPEST_INCLUDE + " deep");
            }
            merged = new Source(part, environment, chain).read(name.key()).over(merged);
        }
        return merged;
    }

    /** Finds a path beside this file, or else in the installation if it exists only there. */
    Path resolve(String name) {
        Path beside = file.resolveSibling(name).normalize();
        String home = System.getProperty("signalbox.home");
        if (home != null && !Files.exists(beside) && Files.exists(Path.of(home).resolve(name))) {
            return Path.of(home).resolve(name).normalize();
        }
        return beside;
    }

    /** Returns a file's text, or throws an {@link IllegalArgumentException} that says why not. */
    static String textOf(Path path) {
        try (InputStream in = Files.newInputStream(path)) {
            byte[] bytes = in.readNBytes(LARGEST + 1);
            if (bytes.length > LARGEST) {
                throw new IllegalArgumentException("expected a file of up to 4 MiB");
            }
            DecodedText decoded = DecodedText.of(bytes, null);
            if (decoded.guessed()) {
                LOG.warn(
                        "{} is not UTF-8, and was read as {}. Save it as UTF-8 if that is wrong",
                        path,
                        decoded.charset());
            }
            return decoded.text();
        } catch (NoSuchFileException e) {
            throw new IllegalArgumentException("there is no such file", e);
        } catch (AccessDeniedException e) {
            throw new IllegalArgumentException("this user may not read it", e);
        } catch (IOException e) {
            throw new IllegalArgumentException("cannot be read: " + e.getMessage(), e);
        }
    }

    private YamlValue read(String key) {
        String text;
        try {
            text = textOf(file);
        } catch (IllegalArgumentException e) {
            throw YamlValue.scalar(this, 0, "", Value.Form.EMPTY, "").fault(String.valueOf(e.getMessage()));
        }
        YamlValue root = new YamlReader(this, text).read(key);
        if (root.form() != Value.Form.MAP && root.form() != Value.Form.EMPTY) {
            throw root.fault("expected keys with values, such as \"key: value\"");
        }
        return root;
    }

    private static List<Path> filesOf(Path target, YamlValue name) {
        if (!Files.isDirectory(target)) {
            return List.of(target);
        }
        try (Stream<Path> files = Files.list(target)) {
            return files.filter(path -> path.getFileName().toString().matches("[^.].*\\.yaml"))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw name.fault("cannot list the folder " + target);
        }
    }

    /** Leaves out the environment, which holds secrets. */
    @Override
    public String toString() {
        return file.toString();
    }
}
