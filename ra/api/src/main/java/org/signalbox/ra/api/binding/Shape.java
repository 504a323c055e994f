package org.signalbox.ra.api.binding;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** What a Java type looks like in a document. */
public sealed interface Shape {
    static Shape of(Type type) {
        if (type instanceof ParameterizedType generic) {
            Type raw = generic.getRawType();
            Type[] arguments = generic.getActualTypeArguments();
            if (raw.equals(List.class) || raw.equals(Set.class)) {
                return new ListOf(of(arguments[0]), raw.equals(Set.class));
            }
            if (raw.equals(Map.class) && of(arguments[0]) instanceof Scalar key) {
                return new MapOf(key, of(arguments[1]));
            }
            return of(raw);
        }
        if (type instanceof Class<?> plain) {
            Optional<Scalar> scalar = Scalars.of(plain);
            if (scalar.isPresent()) {
                return scalar.get();
            }
            if (plain.isRecord()) {
                return new Fields(plain.asSubclass(Record.class));
            }
        }
        return new Any();
    }

    /**
     * One piece of text.
     *
     * @param form what it is in a syntax that has types
     * @param choices the only values, or nothing if there is no such list
     */
    record Scalar(Class<?> type, Value.Form form, String expected, List<String> choices, Function<String, Object> parse)
            implements Shape {}

    /** A list or a set. */
    record ListOf(Shape item, boolean set) implements Shape {}

    /** A map, in the order of the document. */
    record MapOf(Scalar key, Shape value) implements Shape {}

    /** A record. */
    record Fields(Class<? extends Record> type) implements Shape {
        public List<Field> fields() {
            return Field.of(type);
        }
    }

    /** An interface or a type variable: it can be written, but not read. */
    record Any() implements Shape {}
}
