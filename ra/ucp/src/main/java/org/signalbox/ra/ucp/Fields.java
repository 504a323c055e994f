package org.signalbox.ra.ucp;

import java.util.EnumMap;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The values of one operation of the 50 series. */
final class Fields {
    static final HexFormat HEX = HexFormat.of().withUpperCase();

    private static final int COUNT = Field.values().length;
    private static final Pattern NUMBER = Pattern.compile("\\d{1,5}");

    private final Map<Field, String> values = new EnumMap<>(Field.class);

    static Fields of(Frame frame) throws OperationException {
        if (frame.fields().size() != COUNT) {
            throw OperationException.syntax(
                    "Expected " + COUNT + " fields and got " + frame.fields().size());
        }
        Fields fields = new Fields();
        Iterator<String> given = frame.fields().iterator();
        for (Field field : Field.values()) {
            fields.set(field, given.next());
        }
        return fields;
    }

    Fields set(Field field, String value) {
        values.put(field, value);
        return this;
    }

    String get(Field field) {
        return values.getOrDefault(field, "");
    }

    int number(Field field, int highest, int ifEmpty) throws OperationException {
        String text = get(field);
        if (text.isEmpty()) {
            return ifEmpty;
        }
        if (!NUMBER.matcher(text).matches() || Integer.parseInt(text) > highest) {
            throw OperationException.syntax(field + " is not a number up to " + highest);
        }
        return Integer.parseInt(text);
    }

    byte[] octets(Field field) throws OperationException {
        try {
            return HEX.parseHex(get(field));
        } catch (IllegalArgumentException e) {
            throw OperationException.syntax(field + " is not hexadecimal");
        }
    }

    Frame toFrame(int type) {
        return Frame.operation(type, Stream.of(Field.values()).map(this::get).toList());
    }
}
