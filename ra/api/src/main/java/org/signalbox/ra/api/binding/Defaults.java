package org.signalbox.ra.api.binding;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads the text of a {@link Default}: a scalar, or lists and maps in brackets and braces. */
final class Defaults {
    private Defaults() {}

    static Object read(Shape shape, String text) {
        if (shape instanceof Shape.Scalar) {
            return new PlainValue.Untyped(text);
        }
        return read(text);
    }

    private static Object read(String text) {
        if (text.startsWith("[")) {
            return parts(text).stream().map(Defaults::read).toList();
        }
        if (text.startsWith("{")) {
            Map<String, Object> map = new LinkedHashMap<>();
            for (String part : parts(text)) {
                int colon = part.indexOf(": ");
                map.put(part.substring(0, colon), read(part.substring(colon + 1).strip()));
            }
            return map;
        }
        return new PlainValue.Untyped(text.matches("'.*'|\".*\"") ? text.substring(1, text.length() - 1) : text);
    }

    private static List<String> parts(String bracketed) {
        List<String> parts = new ArrayList<>();
        int depth = 0;
        int start = 1;
        for (int i = 1; i < bracketed.length(); i++) {
            char c = bracketed.charAt(i);
            if (c == '[' || c == '{') {
                depth++;
            } else if (c == ']' || c == '}') {
                depth--;
            }
            if (depth < 0 || (depth == 0 && c == ',')) {
                parts.add(bracketed.substring(start, i).strip());
                start = i + 1;
            }
        }
        parts.removeIf(String::isEmpty);
        return parts;
    }
}
