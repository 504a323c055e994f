package org.signalbox.ra.api.binding;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.RecordComponent;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.signalbox.ra.api.binding.Value.Form;
import org.signalbox.ra.api.settings.Range;
import org.signalbox.ra.api.settings.SettingException;

/** Builds records from documents. */
public final class Binder {
    /** For configuration files, whose keys are in kebab-case. It goes on after a fault, to name them all. */
    public static final Binder SETTINGS = new Binder(true, true);
    /** For JSON and tables, whose fields are in camelCase. */
    public static final Binder FIELDS = new Binder(false, true);

    private static final ClassValue<Constructor<?>> CONSTRUCTORS = new ClassValue<>() {
        @Override
        protected Constructor<?> computeValue(Class<?> type) {
            try {
                Constructor<?> canonical = type.getDeclaredConstructor(Stream.of(type.getRecordComponents())
                        .map(RecordComponent::getType)
                        .toArray(Class<?>[]::new));
                canonical.setAccessible(true);
                return canonical;
            } catch (NoSuchMethodException e) {
                throw new IllegalStateException("cannot make a " + type.getName(), e);
            }
        }
    };

    private final boolean kebab;
    private final boolean strict;

    private Binder(boolean kebab, boolean strict) {
        this.kebab = kebab;
        this.strict = strict;
    }

    /** Returns a binder that skips unknown names. */
    public Binder tolerant() {
        return new Binder(kebab, false);
    }

    /** Binds the value that stands at a dotted key, or throws a {@link BindingException}. */
    public <R extends Record> R bind(Class<R> type, Value value, String key) {
        return type.cast(record(type, value, key));
    }

    private Object value(Shape shape, Value value, String key) {
        if (shape instanceof Shape.Scalar scalar) {
            return scalar(scalar, value, key);
        }
        if (shape instanceof Shape.ListOf list) {
            return list(list, value, key);
        }
        if (shape instanceof Shape.MapOf map) {
            return map(map, value, key);
        }
        if (shape instanceof Shape.Fields fields) {
            return record(fields.type(), value, key);
        }
        throw new IllegalStateException("the type of " + key + " cannot be read from a document");
    }

    private Object record(Class<? extends Record> type, Value given, String key) {
        Value value = given.asRecord();
        Map<String, ? extends Value> entries = entries(value, key);
        List<Field> fields = Field.of(type);
        List<String> names = fields.stream()
                .map(field -> kebab ? Names.kebab(field.name()) : field.name())
                .toList();
        Faults faults = new Faults(kebab);
        Set<String> misspelt = new HashSet<>();
        entries.forEach((name, entry) -> {
            if (strict && !names.contains(name)) {
                faults.add(new BindingException(
                        BindingException.join(key, Names.shown(name)),
                        entry,
                        (kebab ? "unknown key; " : "unknown field; ") + Names.suggest(name, names)));
                Names.nearest(name, names)
                        .filter(meant -> !entries.containsKey(meant))
                        .ifPresent(misspelt::add);
            }
        });
        @Nullable Object[] arguments = new Object[fields.size()];
        boolean complete = misspelt.isEmpty();
        for (int i = 0; i < arguments.length; i++) {
            try {
                if (!misspelt.contains(names.get(i))) {
                    arguments[i] = field(
                            fields.get(i), entries.get(names.get(i)), value, BindingException.join(key, names.get(i)));
                }
            } catch (BindingException e) {
                faults.add(e);
                complete = false;
            }
        }
        Object record = complete ? checked(type, names, arguments, value, key, faults) : null;
        faults.throwIfAny();
        return requireNonNull(record);
    }

    /** A constructor stops at its first objection. To hear its next, it is asked again with the blamed key left out. */
    private @Nullable Object checked(
            Class<? extends Record> type,
            List<String> names,
            @Nullable Object[] arguments,
            Value value,
            String key,
            Faults faults) {
        Set<Integer> leftOut = new HashSet<>();
        while (true) {
            try {
                return construct(type, arguments, value, key);
            } catch (BindingException e) {
                int blamed = names.stream()
                        .map(name -> BindingException.join(key, name))
                        .toList()
                        .indexOf(e.key());
                boolean written =
                        blamed >= 0 && value.entries().containsKey(names.get(blamed)) && !leftOut.contains(blamed);
                if (written || leftOut.isEmpty()) {
                    faults.add(e);
                }
                if (!written || !canStandIn(Field.of(type).get(blamed))) {
                    return null;
                }
                leftOut.add(blamed);
                arguments[blamed] = field(Field.of(type).get(blamed), null, value, e.key());
            }
        }
    }

    /** Other keys refer to the entries of a map or a list, and would be blamed wrongly if those were left out. */
    private static boolean canStandIn(Field field) {
        return !field.isRequired()
                && (field.shape() instanceof Shape.Scalar
                        || (field.shape() instanceof Shape.ListOf list && list.item() instanceof Shape.Scalar));
    }

    private @Nullable Object field(Field field, @Nullable Value value, Value parent, String key) {
        if (value != null && !isLeftOut(field.shape(), value)) {
            return inRange(field, value, key);
        }
        String fallback = field.fallback();
        if (fallback != null) {
            try {
                return SETTINGS.value(field.shape(), new PlainValue(Defaults.read(field.shape(), fallback)), key);
            } catch (BindingException e) {
                throw new BindingException(e.key(), parent, e.expectation());
            }
        }
        if (field.nullable()) {
            return null;
        }
        throw new BindingException(key, parent, "missing; expected " + expected(field.shape()));
    }

    private Object inRange(Field field, Value value, String key) {
        Object bound = value(field.shape(), value, key);
        Range range = field.range();
        if (range != null
                && bound instanceof Number number
                && (number.longValue() < range.min() || number.longValue() > range.max())) {
            throw new BindingException(
                    key, value, "expected a whole number from " + range.min() + " to " + range.max());
        }
        return bound;
    }

    private Object scalar(Shape.Scalar scalar, Value value, String key) {
        if (value.form() != Form.TEXT && value.form() != scalar.form()) {
            boolean unquoted =
                    scalar.form() == Form.STRING && (value.form() == Form.NUMBER || value.form() == Form.FLAG);
            throw new BindingException(
                    key, value, "expected " + scalar.expected() + (unquoted ? ", in quotes" : ", not " + found(value)));
        }
        try {
            return scalar.type() == Path.class ? value.path() : scalar.parse().apply(value.text());
        } catch (IllegalArgumentException e) {
            throw new BindingException(key, value, reason(e));
        }
    }

    private Object list(Shape.ListOf shape, Value value, String key) {
        if (value.form() != Form.LIST && value.form() != Form.EMPTY) {
            throw new BindingException(key, value, "expected a list in [ ], not " + found(value));
        }
        List<Object> items = new ArrayList<>();
        Faults faults = new Faults(kebab);
        int position = 0;
        for (Value item : value.items()) {
            try {
                items.add(value(shape.item(), item, BindingException.join(key, String.valueOf(position++))));
            } catch (BindingException e) {
                faults.add(e);
            }
        }
        faults.throwIfAny();
        return shape.set() ? Collections.unmodifiableSet(new LinkedHashSet<>(items)) : List.copyOf(items);
    }

    private Object map(Shape.MapOf shape, Value value, String key) {
        Map<Object, Object> map = new LinkedHashMap<>();
        Faults faults = new Faults(kebab);
        entries(value, key).forEach((name, entry) -> {
            if (isLeftOut(shape.value(), entry)) {
                return;
            }
            String inner = BindingException.join(key, Names.shown(name));
            try {
                if (map.put(mapKey(shape, name, entry, inner), value(shape.value(), entry, inner)) != null) {
                    throw new BindingException(inner, entry, "expected each key once, however it is spelt");
                }
            } catch (BindingException e) {
                faults.add(e);
            }
        });
        faults.throwIfAny();
        return Collections.unmodifiableMap(map);
    }

    private static Object mapKey(Shape.MapOf shape, String name, Value entry, String key) {
        try {
            return shape.key().parse().apply(name);
        } catch (IllegalArgumentException e) {
            throw new BindingException(key, entry, reason(e));
        }
    }

    private Map<String, ? extends Value> entries(Value value, String key) {
        if (value.form() != Form.MAP && value.form() != Form.EMPTY) {
            throw new BindingException(key, value, "expected " + mapping() + ", not " + found(value));
        }
        return value.entries();
    }

    private Object construct(Class<? extends Record> type, @Nullable Object[] arguments, Value value, String key) {
        try {
            return CONSTRUCTORS.get(type).newInstance(arguments);
        } catch (InvocationTargetException e) {
            if (e.getCause() instanceof SettingException blamed) {
                throw BindingException.below(
                        key, value, kebab ? blamed.key() : Names.camel(blamed.key()), reason(blamed));
            }
            if (e.getCause() instanceof IllegalArgumentException refused) {
                throw new BindingException(key, value, reason(refused));
            }
            if (e.getCause() instanceof RuntimeException other) {
                throw other;
            }
            throw new IllegalStateException("cannot make a " + type.getName(), e);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("cannot make a " + type.getName(), e);
        }
    }

    private static boolean isLeftOut(Shape shape, Value value) {
        return value.form() == Form.NULL
                || (value.isOff() && (shape instanceof Shape.Fields || shape instanceof Shape.MapOf));
    }

    private String expected(Shape shape) {
        if (shape instanceof Shape.Scalar scalar) {
            return scalar.expected().equals("text") ? "a value" : scalar.expected();
        }
        return shape instanceof Shape.ListOf ? "a list" : mapping();
    }

    private String found(Value value) {
        return switch (value.form()) {
            case NULL -> "null";
            case EMPTY -> "nothing";
            case TEXT, NUMBER, FLAG -> "a single value";
            case STRING -> "text in quotes";
            case LIST -> "a list";
            case MAP -> mapping();
        };
    }

    private String mapping() {
        return kebab ? "keys with values" : "an object";
    }

    private static String reason(IllegalArgumentException refusal) {
        return requireNonNullElse(refusal.getMessage(), "expected another value");
    }
}
