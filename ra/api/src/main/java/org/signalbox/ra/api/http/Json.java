package org.signalbox.ra.api.http;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * JSON in UTF-8, bound to records by the rules of settings, with fields in camelCase. Enums are kebab-case, instants are
 * ISO 8601, durations are like {@code 30s}, and a type with a static {@code parse(String)} is its text. Null fields and
 * secrets are not written. Safe on any thread.
 */
public interface Json {
    /** Writes a record, or maps, lists and scalars, on one line. */
    byte[] write(Object value);

    /** Reads a record, or throws a {@link Problem} that names the field. An unknown field is an error. */
    <T extends Record> T read(byte[] json, Class<T> type);

    /** Reads as {@link #read} does but skips unknown fields, as suits the answer of a server that may be newer. */
    <T extends Record> T readTolerantly(byte[] json, Class<T> type);

    /** Reads an object as maps, lists, strings, numbers, booleans and nulls, or throws a {@link Problem}. */
    Map<String, @Nullable Object> readObject(byte[] json);
}
