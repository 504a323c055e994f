package org.signalbox.ra.api.state;

/**
 * A family of documents. Each is a record stored as JSON, where a value type with a static {@code parse(String)} is
 * written as its text. Unknown fields are ignored and missing ones are null or zero.
 *
 * @param cached whether {@link Store#get} may answer from memory. Every change evicts it on all nodes, within moments
 */
public record Kind<T>(String name, Class<T> type, boolean cached) {
    public static <T> Kind<T> of(String name, Class<T> type) {
        return new Kind<>(name, type, false);
    }

    public static <T> Kind<T> cached(String name, Class<T> type) {
        return new Kind<>(name, type, true);
    }
}
