package org.signalbox.du.config;

import static java.util.Objects.requireNonNullElse;

import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Fills in {@code ${env:NAME}} and {@code ${file:path}}. A doubled dollar sign keeps one as it is. */
final class References {
    private static final Pattern REFERENCE = Pattern.compile("\\$(\\$?)\\{(\\w+)(?::([^}]*))?}");

    private References() {}

    static String expand(String text, Source source) {
        return REFERENCE
                .matcher(text)
                .replaceAll(found -> Matcher.quoteReplacement(
                        found.group(1).isEmpty()
                                ? lookUp(found.group(2), requireNonNullElse(found.group(3), ""), source)
                                : found.group().substring(1)));
    }

    private static String lookUp(String scheme, String name, Source source) {
        if (scheme.equals("env")) {
            String value = source.environment().get(name);
            if (value == null) {
                throw new IllegalArgumentException("expected the environment variable " + name + " to be set");
            }
            return value;
        }
        if (scheme.equals("file")) {
            Path file = source.resolve(name);
            try {
                return Source.textOf(file).replaceFirst("\n+\\z", "");
            } catch (IllegalArgumentException e) {
                throw new IllegalArgumentException(file + ": " + e.getMessage(), e);
            }
        }
        throw new IllegalArgumentException("expected ${env:NAME} or ${file:path}; write $${ to mean ${");
    }
}
