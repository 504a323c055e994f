package org.signalbox.ra.api.http;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A part of a list. Unless it is the last, {@code next} is the {@code after} that asks for the following part. */
public record Page<T>(List<T> items, @Nullable String next) {
    public static final int USUAL = 100;
    public static final int LARGEST = 1000;

    public Page {
        items = List.copyOf(items);
    }

    /** Makes a page from a listing that asked for {@code limit + 1} items. */
    public static <T> Page<T> of(List<T> listed, int limit, Function<T, String> cursor) {
        return listed.size() > limit
                ? new Page<>(listed.subList(0, limit), cursor.apply(listed.get(limit - 1)))
                : new Page<>(listed, null);
    }

    public <U> Page<U> map(Function<T, U> view) {
        return new Page<>(items.stream().map(view).toList(), next);
    }
}
