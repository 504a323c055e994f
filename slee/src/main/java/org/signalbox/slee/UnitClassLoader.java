package org.signalbox.slee;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLConnection;
import java.net.URLStreamHandler;
import java.util.Collection;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Loads classes and resources from a unit's jars, held in memory. The parent is asked first. */
final class UnitClassLoader extends ClassLoader {
    private final List<Map<String, byte[]>> jars;

    UnitClassLoader(String name, Collection<Map<String, byte[]>> jars, ClassLoader parent) {
        super(name, parent);
        this.jars = List.copyOf(jars);
    }

    private Stream<byte[]> files(String path) {
        return jars.stream().map(jar -> jar.get(path)).filter(Objects::nonNull);
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
        byte[] code = files(name.replace('.', '/') + ".class")
                .findFirst()
                .orElseThrow(() -> new ClassNotFoundException(name));
        return defineClass(name, code, 0, code.length);
    }

    @Override
    protected @Nullable URL findResource(String path) {
        return files(path).findFirst().map(bytes -> url(path, bytes)).orElse(null);
    }

    @Override
    protected Enumeration<URL> findResources(String path) {
        return Collections.enumeration(
                files(path).map(bytes -> url(path, bytes)).toList());
    }

    private static URL url(String path, byte[] bytes) {
        try {
            return new URL("slee-unit", "", -1, "/" + path, new URLStreamHandler() {
                @Override
                protected URLConnection openConnection(URL url) {
                    return new URLConnection(url) {
                        @Override
                        public void connect() {}

                        @Override
                        public InputStream getInputStream() {
                            return new ByteArrayInputStream(bytes);
                        }
                    };
                }
            });
        } catch (MalformedURLException e) {
            throw new UncheckedIOException(e);
        }
    }
}
