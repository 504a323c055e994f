package org.signalbox.ra.api.binding;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Maps, lists, strings, numbers, booleans and nulls, seen as a document. */
public record PlainValue(@Nullable Object plain) implements Value {
    @Override
    public Form form() {
        if (plain == null) {
            return Form.NULL;
        }
        if (plain instanceof Map) {
            return Form.MAP;
        }
        if (plain instanceof List) {
            return Form.LIST;
        }
        if (plain instanceof Number) {
            return Form.NUMBER;
        }
        if (plain instanceof Boolean) {
            return Form.FLAG;
        }
        return plain instanceof Untyped ? Form.TEXT : Form.STRING;
    }

    @Override
    public String text() {
        return plain instanceof Untyped untyped ? untyped.text() : String.valueOf(plain);
    }

    @Override
    public List<PlainValue> items() {
        return plain instanceof List<?> list
                ? list.stream().map(PlainValue::new).toList()
                : List.of();
    }

    @Override
    public Map<String, PlainValue> entries() {
        Map<String, PlainValue> entries = new LinkedHashMap<>();
        if (plain instanceof Map<?, ?> map) {
            map.forEach((key, value) -> entries.put(String.valueOf(key), new PlainValue(value)));
        }
        return entries;
    }

    /** Text that may be read as a number or a flag too, as a table's cell may. */
    public record Untyped(String text) {}
}
