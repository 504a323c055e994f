package org.signalbox.ra.api.state;

import java.util.List;

/**
 * Published by a service for each kind of data that operators provision. The HTTP API, the console, import and export
 * serve every kind that is published.
 */
public interface Provisioned<T extends Record> {
    /** Returns the kind. Its name, a plural such as {@code profiles}, is the name in routes and commands. */
    Kind<T> kind();

    String keyOf(T value);

    /** Returns the fields that {@link #keyOf} joins with dashes, leaving out any with no value. Usually just the first. */
    default List<String> keyFields() {
        return List.of(kind().type().getRecordComponents()[0].getName());
    }
    /** Returns the entries that the node stores at its first start. */
    default List<T> initial() {
        return List.of();
    }
    /** Stores an entry with any index that it needs. Throws a {@code SettingException} if it conflicts with others. */
    default void save(Documents documents, T value) {
        documents.put(kind(), keyOf(value), value);
    }
    /** Deletes an entry with what depends on it. Returns whether it was there. */
    default boolean delete(Documents documents, String key) {
        return documents.delete(kind(), key);
    }
}
