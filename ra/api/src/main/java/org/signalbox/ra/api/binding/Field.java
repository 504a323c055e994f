package org.signalbox.ra.api.binding;

import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.signalbox.ra.api.settings.Default;
import org.signalbox.ra.api.settings.Range;
import org.signalbox.ra.api.settings.Secret;

/** A component of a record, with what its annotations say. */
public record Field(
        String name,
        Shape shape,
        boolean nullable,
        @Nullable String fallback,
        @Nullable Range range,
        Method accessor) {
    private static final ClassValue<List<Field>> BY_TYPE = new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
            return Stream.of(type.getRecordComponents()).map(Field::describe).toList();
        }
    };

    public static List<Field> of(Class<? extends Record> type) {
        return BY_TYPE.get(type);
    }

    public boolean isRequired() {
        return !nullable && fallback == null;
    }

    public boolean isSecret() {
        return shape instanceof Shape.Scalar scalar && scalar.type() == Secret.class;
    }

    public @Nullable Object readFrom(Record record) {
        try {
            return accessor.invoke(record);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("cannot read " + accessor, e);
        }
    }

    private static Field describe(RecordComponent component) {
        Default fallback = component.getAnnotation(Default.class);
        Method accessor = component.getAccessor();
        accessor.setAccessible(true);
        return new Field(
                component.getName(),
                Shape.of(component.getGenericType()),
                component.getAnnotatedType().isAnnotationPresent(Nullable.class),
                fallback == null ? null : fallback.value(),
                component.getAnnotation(Range.class),
                accessor);
    }
}
