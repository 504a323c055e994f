package org.signalbox.sms;

import java.util.Locale;

/** Makes text from outside safe for a terminal or a log line. */
public final class Printable {
    private Printable() {}
    /** Writes control, direction and line-breaking characters as escapes. */
    public static String of(String text) {
        StringBuilder safe = new StringBuilder(text.length());
        text.codePoints().forEach(c -> {
            switch (Character.getType(c)) {
                case Character.CONTROL,
                        Character.FORMAT,
                        Character.SURROGATE,
                        Character.LINE_SEPARATOR,
                        Character.PARAGRAPH_SEPARATOR ->
                    safe.append(c == '\n' ? "\\n" : String.format(Locale.ROOT, "\\u%04x", c));
                default -> safe.appendCodePoint(c);
            }
        });
        return safe.toString();
    }
}
