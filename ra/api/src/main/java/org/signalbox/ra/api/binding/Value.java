package org.signalbox.ra.api.binding;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** A node of a parsed document, whatever its syntax. */
public interface Value {
    Form form();

    /** Returns the text of a scalar. It may throw an {@link IllegalArgumentException} that says what was expected. */
    String text();

    List<? extends Value> items();

    Map<String, ? extends Value> entries();

    /** Returns the file that a scalar names. */
    default Path path() {
        return Path.of(text());
    }

    /** Returns what stands for this value where a record is expected. */
    default Value asRecord() {
        return this;
    }

    /** Tells whether this value, where a record or map is expected, counts as left out. */
    default boolean isOff() {
        return false;
    }

    /** What a value is. */
    enum Form {
        /** Counts as left out. */
        NULL,
        /** A key with nothing after it: an empty record, map or list. */
        EMPTY,
        /** A scalar whose syntax has no types, so that it may be read as any. */
        TEXT,
        STRING,
        NUMBER,
        FLAG,
        LIST,
        MAP
    }
}
