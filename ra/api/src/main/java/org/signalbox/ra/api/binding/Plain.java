package org.signalbox.ra.api.binding;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.signalbox.ra.api.settings.Secret;

/** Turns records into maps, lists, strings, numbers and booleans that {@link Binder#FIELDS} reads back. */
public final class Plain {
    /** Leaves secrets out. */
    public static final Plain PUBLIC = new Plain(false);
    /** Keeps secrets, for a value that is changed and bound again without leaving the node. */
    public static final Plain WITH_SECRETS = new Plain(true);

    private final boolean secrets;

    private Plain(boolean secrets) {
        this.secrets = secrets;
    }

    /** Returns the fields that are not null, in the record's order. */
    public Map<String, Object> fields(Record record) {
        Map<String, Object> fields = new LinkedHashMap<>();
        for (Field field : Field.of(record.getClass())) {
            Object value = field.readFrom(record);
            if (isShown(value)) {
                fields.put(field.name(), of(requireNonNull(value)));
            }
        }
        return fields;
    }

    public Object of(Object value) {
        if (value instanceof String || value instanceof Number || value instanceof Boolean) {
            return value;
        }
        if (value instanceof Secret secret) {
            return secrets ? secret.value() : secret.toString();
        }
        if (value instanceof Duration duration) {
            return Durations.format(duration);
        }
        if (value instanceof Collection<?> items) {
            return items.stream().filter(this::isShown).map(this::of).toList();
        }
        if (value instanceof Map<?, ?> map) {
            Map<String, Object> entries = new LinkedHashMap<>();
            map.forEach((key, entry) -> {
                if (isShown(entry)) {
                    entries.put(of(key).toString(), of(entry));
                }
            });
            return entries;
        }
        if (value instanceof Enum<?> constant) {
            return Scalars.of(constant.getDeclaringClass())
                            .orElseThrow()
                            .choices()
                            .isEmpty()
                    ? constant.toString()
                    : Scalars.spell(constant);
        }
        return value instanceof Record record && Scalars.of(record.getClass()).isEmpty()
                ? fields(record)
                : value.toString();
    }

    private boolean isShown(@Nullable Object value) {
        return value != null && (secrets || !(value instanceof Secret));
    }
}
