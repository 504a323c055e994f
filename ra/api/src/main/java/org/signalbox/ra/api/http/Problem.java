package org.signalbox.ra.api.http;

import static java.util.Objects.requireNonNullElse;

import java.time.DateTimeException;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.signalbox.ra.api.binding.BindingException;
import org.signalbox.ra.api.binding.Names;
import org.signalbox.ra.api.settings.SettingException;

/** Refuses a request. It is sent as {@code application/problem+json} (RFC 9457). */
public final class Problem extends RuntimeException {
    private final int status;
    private final @Nullable String field;
    private final transient List<BadRow> errors;

    /**
     * Makes a problem.
     *
     * @param field the field or parameter at fault; a dotted path such as {@code rules.2.action} reaches further in
     */
    public Problem(int status, @Nullable String field, String detail) {
        this(status, field, detail, List.of());
    }

    private Problem(int status, @Nullable String field, String detail, List<BadRow> errors) {
        super(detail, null, false, false);
        this.errors = List.copyOf(errors);
        this.status = status;
        this.field = field;
    }

    public static Problem of(BindingException fault) {
        return new Problem(400, fault.key().isEmpty() ? null : fault.key(), fault.expectation());
    }

    /** Refuses a file for the faults in its rows. */
    public static Problem badRows(String detail, List<BadRow> errors) {
        return new Problem(422, null, detail, errors);
    }

    public static Problem of(SettingException refusal) {
        return badField(Names.camel(refusal.key()), requireNonNullElse(refusal.getMessage(), "expected another value"));
    }

    public static Problem badField(String field, String expectation) {
        return new Problem(400, field, expectation);
    }

    public static Problem badRequest(String detail) {
        return new Problem(400, null, detail);
    }

    public static Problem forbidden(String detail) {
        return new Problem(403, null, detail);
    }

    public static Problem notFound(String detail) {
        return new Problem(404, null, detail);
    }

    public static Problem conflict(String detail) {
        return new Problem(409, null, detail);
    }

    /** The same request may succeed later. Like a 429, it is sent with Retry-After. */
    public static Problem unavailable(String detail) {
        return new Problem(503, null, detail);
    }

    /** Parses the text of a field, and blames the field if that fails. */
    public static <T> T parsing(String field, String text, Function<String, T> parse) {
        try {
            return parse.apply(text);
        } catch (NumberFormatException e) {
            throw badField(field, "expected a number");
        } catch (DateTimeException e) {
            throw badField(field, "expected a date or time in ISO 8601, such as 2030-01-31T08:00:00Z");
        } catch (IllegalArgumentException e) {
            throw badField(field, requireNonNullElse(e.getMessage(), "expected another value"));
        }
    }

    public int status() {
        return status;
    }

    public @Nullable String field() {
        return field;
    }

    public String detail() {
        return requireNonNullElse(getMessage(), "");
    }

    public List<BadRow> errors() {
        return errors;
    }

    /** What is wrong with the row that begins on a line. Lines count from 1. */
    public record BadRow(int line, @Nullable String field, String detail) {}
}
