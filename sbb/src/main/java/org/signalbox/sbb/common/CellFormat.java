package org.signalbox.sbb.common;

import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.signalbox.ra.api.binding.Field;
import org.signalbox.ra.api.binding.PlainValue;
import org.signalbox.ra.api.binding.Shape;
import org.signalbox.ra.api.http.Json;
import org.signalbox.ra.api.http.Problem;

/** One field as the text of one cell. A list's items stand between bars, and what is nested deeper is JSON. */
public record CellFormat(Json json) {
    private static final Pattern BETWEEN_TEXTS = Pattern.compile("[|\n]");
    private static final Pattern BETWEEN_ITEMS = Pattern.compile("[|\n;]");
    private static final Pattern SCIENTIFIC = Pattern.compile("[+-]?\\d(?:[.,]\\d+)?[Ee]\\+\\d+|\\d[.,]\\d+[Ee]\\d+");

    /** Tells whether a cell looks like a long number that a spreadsheet has rounded. */
    public static boolean isScientific(String text) {
        return SCIENTIFIC.matcher(text).matches();
    }

    public static String strip(String cell) {
        int start = 0;
        int end = cell.length();
        while (start < end && isPadding(cell.charAt(start))) {
            start++;
        }
        while (end > start && isPadding(cell.charAt(end - 1))) {
            end--;
        }
        return cell.substring(start, end);
    }

    private static boolean isPadding(char c) {
        return (c >= '\t' && c <= '\r') || Character.isSpaceChar(c) || c == '\u200B' || c == '\uFEFF';
    }

    public String write(@Nullable Object plain) {
        if (plain == null) {
            return "";
        }
        if (plain instanceof List<?> items
                && !items.isEmpty()
                && items.stream().allMatch(CellFormat::fitsBetweenBars)) {
            return FormulaGuard.guard(items.stream().map(Object::toString).collect(Collectors.joining("|")));
        }
        boolean bare = !(plain instanceof List || plain instanceof Map) && survives(plain.toString());
        return FormulaGuard.guard(bare ? plain.toString() : new String(json.write(plain), StandardCharsets.UTF_8));
    }

    /** Returns null for an empty cell. */
    public @Nullable Object read(Field field, String cell) {
        String text = FormulaGuard.unguard(strip(cell));
        if (text.isEmpty()) {
            return null;
        }
        Shape shape = field.shape();
        if (shape instanceof Shape.Scalar) {
            if (isQuoted(text)) {
                return parse(field, text);
            }
            return field.isSecret() ? text : composed(text);
        }
        if (shape instanceof Shape.ListOf list && list.item() instanceof Shape.Scalar item && !text.startsWith("[")) {
            return Stream.of((item.type() == String.class ? BETWEEN_TEXTS : BETWEEN_ITEMS).split(text))
                    .map(CellFormat::strip)
                    .filter(part -> !part.isEmpty())
                    .map(CellFormat::composed)
                    .toList();
        }
        return parse(field, text);
    }

    private @Nullable Object parse(Field field, String text) {
        try {
            Map<String, @Nullable Object> wrapped =
                    json.readObject(("{\"" + field.name() + "\":" + text + "}").getBytes(StandardCharsets.UTF_8));
            if (wrapped.size() == 1) {
                return wrapped.get(field.name());
            }
        } catch (Problem notJson) {
            if (notJson.field() != null) {
                throw notJson;
            }
        }
        throw Problem.badField(field.name(), "expected JSON in this cell, as an export shows it");
    }

    private static boolean fitsBetweenBars(Object item) {
        return !(item instanceof List || item instanceof Map)
                && survives(item.toString())
                && item.toString().matches("[^|;\n\\[\"]+");
    }

    /** Tells whether text reads back the same. Any other is written as a JSON string. */
    private static boolean survives(String text) {
        return !text.isEmpty()
                && text.equals(strip(text))
                && !isQuoted(text)
                && Normalizer.isNormalized(text, Normalizer.Form.NFC)
                && !isScientific(text)
                && text.chars().noneMatch(c -> c < ' ' && c != '\n');
    }

    /** Some systems save an accent apart from its letter, which would look the same and never match. */
    private static PlainValue.Untyped composed(String text) {
        return new PlainValue.Untyped(Normalizer.normalize(text, Normalizer.Form.NFC));
    }

    private static boolean isQuoted(String text) {
        return text.length() > 1 && text.startsWith("\"") && text.endsWith("\"");
    }
}
