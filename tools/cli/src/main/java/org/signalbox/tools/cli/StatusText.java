package org.signalbox.tools.cli;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.signalbox.sms.Printable;

/** Lays out a status document for a terminal. It goes by shape, so that it can show any adaptor of any version. */
final class StatusText {
    private static final String INDENT = "  ";

    private final List<String> lines = new ArrayList<>();

    private StatusText() {}

    static List<String> lines(Map<String, ?> status) {
        StatusText text = new StatusText();
        text.section("node", status.get("node"), "");
        if (status.get("adaptors") instanceof Map<?, ?> adaptors) {
            adaptors.forEach((name, adaptor) -> {
                text.lines.add("");
                text.section(name, adaptor, "");
            });
        }
        text.lines.add("");
        text.section("alarms", status.get("alarms"), "");
        return text.lines;
    }

    /** An object's plain fields share its line, a list of objects is a table, and what is nested is indented. */
    private void section(Object name, @Nullable Object value, String indent) {
        String title = indent + words(name) + ":";
        if (value instanceof Map<?, ?> fields) {
            String plain = fields.entrySet().stream()
                    .filter(field -> !isNested(field.getValue()))
                    .map(field -> words(field.getKey()) + " " + cell(field.getValue()))
                    .collect(Collectors.joining("; "));
            lines.add((title + " " + plain).stripTrailing());
            fields.forEach((key, field) -> {
                if (isNested(field)) {
                    section(key, field, indent + INDENT);
                }
            });
        } else if (value instanceof List<?> rows && isNested(rows)) {
            lines.add(title);
            table(rows.stream().<Map<?, ?>>map(row -> (Map<?, ?>) row).toList(), indent + INDENT);
        } else {
            lines.add(title + " " + cell(value));
        }
    }

    private void table(List<Map<?, ?>> rows, String indent) {
        Set<Object> columns = new LinkedHashSet<>();
        rows.forEach(row -> columns.addAll(row.keySet()));
        List<StringBuilder> text = Stream.generate(() -> new StringBuilder(indent))
                .limit(rows.size() + 1L)
                .toList();
        for (Object column : columns) {
            List<String> cells = Stream.concat(
                            Stream.of(words(column).toUpperCase(Locale.ROOT)),
                            rows.stream().map(row -> cell(row.get(column))))
                    .toList();
            int width = cells.stream().mapToInt(String::length).max().orElse(0) + 2;
            for (int i = 0; i < cells.size(); i++) {
                text.get(i)
                        .append(cells.get(i))
                        .append(" ".repeat(width - cells.get(i).length()));
            }
        }
        text.forEach(line -> lines.add(line.toString().stripTrailing()));
    }

    private static boolean isNested(@Nullable Object value) {
        return value instanceof Map
                || (value instanceof List<?> list
                        && !list.isEmpty()
                        && list.stream().allMatch(Map.class::isInstance));
    }

    private static String cell(@Nullable Object value) {
        if (value instanceof List<?> list) {
            return list.isEmpty() ? "none" : list.stream().map(StatusText::cell).collect(Collectors.joining(","));
        }
        return value == null ? "-" : Printable.of(value.toString());
    }

    private static String words(Object camelCase) {
        return Printable.of(
                camelCase.toString().replaceAll("(?<=[a-z])(?=[A-Z])", " ").toLowerCase(Locale.ROOT));
    }
}
