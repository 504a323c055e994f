package org.signalbox.ra.api.binding;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.math.BigDecimal;
import java.net.URI;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.signalbox.ra.api.binding.Shape.Scalar;
import org.signalbox.ra.api.binding.Value.Form;

/** The types that are written as one piece of text. */
final class Scalars {
    private static final String WHOLE = "a whole number";
    private static final Map<Class<?>, Scalar> BUILT_IN = Stream.of(
                    text(String.class, "text", text -> text),
                    builtIn(int.class, Form.NUMBER, WHOLE, Integer::valueOf),
                    builtIn(Integer.class, Form.NUMBER, WHOLE, Integer::valueOf),
                    builtIn(long.class, Form.NUMBER, WHOLE, Long::valueOf),
                    builtIn(Long.class, Form.NUMBER, WHOLE, Long::valueOf),
                    builtIn(double.class, Form.NUMBER, "a number", Scalars::decimal),
                    builtIn(Double.class, Form.NUMBER, "a number", Scalars::decimal),
                    builtIn(boolean.class, Form.FLAG, "true or false", Scalars::flag),
                    builtIn(Boolean.class, Form.FLAG, "true or false", Scalars::flag),
                    text(
                            Duration.class,
                            "a duration with its unit, such as 500ms, 30s, 5m, 2h or 7d",
                            Durations::parse),
                    text(
                            Instant.class,
                            "a time such as 2030-01-31T08:00:00Z",
                            text -> OffsetDateTime.parse(text).toInstant()),
                    text(LocalDate.class, "a date such as 2030-01-31", LocalDate::parse),
                    text(
                            LocalTime.class,
                            "a time of day such as 22:30",
                            text -> LocalTime.parse(text.indexOf(':') == 1 ? "0" + text : text)),
                    text(ZoneId.class, "a time zone such as UTC or Europe/Paris", ZoneId::of),
                    text(Path.class, "the name of a file or folder", Path::of),
                    text(Pattern.class, "a regular expression", Pattern::compile),
                    text(URI.class, "a URL such as https://example.org/path", Scalars::url))
            .collect(Collectors.toUnmodifiableMap(Scalar::type, scalar -> scalar));
    private static final ClassValue<Optional<Scalar>> BY_TYPE = new ClassValue<>() {
        @Override
        protected Optional<Scalar> computeValue(Class<?> type) {
            return Optional.ofNullable(BUILT_IN.get(type))
                    .or(() -> parsed(type))
                    .or(() -> type.isEnum() ? Optional.of(choice(type)) : Optional.empty());
        }
    };

    private Scalars() {}

    static Optional<Scalar> of(Class<?> type) {
        return BY_TYPE.get(type);
    }

    static String spell(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    private static Scalar text(Class<?> type, String expected, Function<String, Object> parse) {
        return builtIn(type, Form.STRING, expected, parse);
    }

    /** The JDK's own messages repeat the value, which may be a secret in the wrong place. */
    private static Scalar builtIn(Class<?> type, Form form, String expected, Function<String, Object> parse) {
        return new Scalar(type, form, expected, List.of(), text -> {
            try {
                return parse.apply(text);
            } catch (IllegalArgumentException | DateTimeException | ArithmeticException e) {
                throw new IllegalArgumentException("expected " + expected, e);
            }
        });
    }

    private static Scalar choice(Class<?> type) {
        Map<String, Object> constants = new LinkedHashMap<>();
        for (Object constant : type.getEnumConstants()) {
            constants.put(spell((Enum<?>) constant), constant);
        }
        String expected = "one of " + String.join(", ", constants.keySet());
        return new Scalar(type, Form.STRING, expected, List.copyOf(constants.keySet()), text -> {
            Object constant = constants.get(text.toLowerCase(Locale.ROOT));
            if (constant == null) {
                throw new IllegalArgumentException("expected " + expected);
            }
            return constant;
        });
    }

    private static Optional<Scalar> parsed(Class<?> type) {
        return Stream.of(type.getDeclaredMethods())
                .filter(method -> method.getName().equals("parse")
                        && Modifier.isStatic(method.getModifiers())
                        && List.of(method.getParameterTypes()).equals(List.of(String.class))
                        && type.isAssignableFrom(method.getReturnType())
                        && method.trySetAccessible())
                .findFirst()
                .map(method -> new Scalar(type, Form.STRING, "text", List.of(), text -> call(method, text)));
    }

    private static Object call(Method parse, String text) {
        try {
            return parse.invoke(null, text);
        } catch (InvocationTargetException e) {
            if (e.getCause() instanceof NumberFormatException) {
                throw new IllegalArgumentException("expected a number", e);
            }
            if (e.getCause() instanceof IllegalArgumentException || e.getCause() instanceof DateTimeException) {
                throw new IllegalArgumentException(e.getCause().getMessage(), e);
            }
            throw new IllegalStateException(parse + " failed", e);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException("cannot call " + parse, e);
        }
    }

    private static Object decimal(String text) {
        double value = new BigDecimal(text).doubleValue();
        if (Double.isInfinite(value)) {
            throw new IllegalArgumentException("too large");
        }
        return value;
    }

    private static Object flag(String text) {
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "true", "yes", "on" -> true;
            case "false", "no", "off" -> false;
            default -> throw new IllegalArgumentException("not a flag");
        };
    }

    private static Object url(String text) {
        URI url = URI.create(text);
        if (!url.isAbsolute()) {
            throw new IllegalArgumentException("no scheme");
        }
        return url;
    }
}
