package org.signalbox.ra.api.state;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The documents, inside one transaction. An expired document is absent. */
public interface Documents {
    <T> Optional<T> get(Kind<T> kind, String key);
    /** Writes a document. {@link #due} lists it from {@code due} on, and it is deleted at {@code expires}. */
    <T> void put(Kind<T> kind, String key, T value, @Nullable Instant due, @Nullable Instant expires);

    default <T> void put(Kind<T> kind, String key, T value) {
        put(kind, key, value, null, null);
    }
    /** Returns whether it was there. */
    boolean delete(Kind<?> kind, String key);
    /** Lists, in order of key, those whose keys have the prefix and come after {@code after}. Both may be empty. */
    <T> List<Entry<T>> list(Kind<T> kind, String prefix, String after, int limit);
    /** Lists those that are due, the earliest first. */
    <T> List<Entry<T>> due(Kind<T> kind, Instant now, int limit);

    long count(Kind<?> kind, String prefix);

    /** A document with its key. */
    record Entry<T>(String key, T value) {}
}
