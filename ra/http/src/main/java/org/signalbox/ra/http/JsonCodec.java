package org.signalbox.ra.http;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.signalbox.ra.api.binding.Binder;
import org.signalbox.ra.api.binding.BindingException;
import org.signalbox.ra.api.binding.Names;
import org.signalbox.ra.api.binding.Plain;
import org.signalbox.ra.api.binding.PlainValue;
import org.signalbox.ra.api.http.Json;
import org.signalbox.ra.api.http.Problem;

/** JSON on Jackson's streaming parser, bound by the same rules as settings. */
public final class JsonCodec implements Json {
    private static final int DEEPEST = 32;
    private static final JsonFactory FACTORY = new JsonFactory();

    @Override
    public byte[] write(Object value) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (JsonGenerator out = FACTORY.createGenerator(bytes)) {
            write(Plain.PUBLIC.of(value), out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    @Override
    public <T extends Record> T read(byte[] json, Class<T> type) {
        return bind(Binder.FIELDS, json, type);
    }

    @Override
    public <T extends Record> T readTolerantly(byte[] json, Class<T> type) {
        return bind(Binder.FIELDS.tolerant(), json, type);
    }

    @Override
    public Map<String, @Nullable Object> readObject(byte[] json) {
        try (JsonParser in = FACTORY.createParser(json)) {
            if (in.nextToken() != JsonToken.START_OBJECT) {
                throw Problem.badRequest("expected a JSON object");
            }
            Map<String, @Nullable Object> object = object(in, "", 1);
            if (in.nextToken() != null) {
                throw Problem.badRequest("expected nothing after the JSON object");
            }
            return object;
        } catch (JsonProcessingException e) {
            // Jackson's own message quotes the input, which may be message text or a secret.
            JsonLocation place = e.getLocation();
            throw Problem.badRequest("expected JSON in UTF-8"
                    + (place == null
                            ? ""
                            : ", but it is broken at line " + place.getLineNr() + ", column " + place.getColumnNr()));
        } catch (IOException | NumberFormatException e) {
            throw Problem.badRequest("expected JSON in UTF-8");
        }
    }

    private <T extends Record> T bind(Binder binder, byte[] json, Class<T> type) {
        try {
            return binder.bind(type, new PlainValue(readObject(json)), "");
        } catch (BindingException e) {
            throw Problem.of(e);
        }
    }

    private static Map<String, @Nullable Object> object(JsonParser in, String key, int depth) throws IOException {
        Map<String, @Nullable Object> object = new LinkedHashMap<>();
        while (in.nextToken() != JsonToken.END_OBJECT) {
            String inner = BindingException.join(key, Names.shown(in.currentName()));
            String name = whole(in.currentName(), inner);
            if (object.containsKey(name)) {
                throw Problem.badField(inner, "expected each field once");
            }
            in.nextToken();
            object.put(name, value(in, inner, depth));
        }
        return object;
    }

    private static @Nullable Object value(JsonParser in, String key, int depth) throws IOException {
        if (in.currentToken().isStructStart() && depth == DEEPEST) {
            throw Problem.badField(key, "expected values nested no more than " + DEEPEST + " deep");
        }
        return switch (in.currentToken()) {
            case START_OBJECT -> object(in, key, depth + 1);
            case START_ARRAY -> {
                List<@Nullable Object> items = new ArrayList<>();
                while (in.nextToken() != JsonToken.END_ARRAY) {
                    items.add(value(in, key + "." + items.size(), depth + 1));
                }
                yield items;
            }
            case VALUE_STRING -> whole(in.getText(), key);
            case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> in.getNumberValue();
            case VALUE_TRUE, VALUE_FALSE -> in.getBooleanValue();
            default -> null;
        };
    }

    /** Half of a surrogate pair could not be stored or sent without being replaced. */
    private static String whole(String text, String key) {
        if (text.codePoints().anyMatch(c -> Character.getType(c) == Character.SURROGATE)) {
            throw Problem.badField(key, "expected whole characters, not half of a surrogate pair");
        }
        return text;
    }

    private static void write(Object plain, JsonGenerator out) throws IOException {
        if (plain instanceof Map<?, ?> map) {
            out.writeStartObject();
            for (Map.Entry<?, ?> entry : map.entrySet()) {
                out.writeFieldName(entry.getKey().toString());
                write(entry.getValue(), out);
            }
            out.writeEndObject();
        } else if (plain instanceof List<?> list) {
            out.writeStartArray();
            for (Object item : list) {
                write(item, out);
            }
            out.writeEndArray();
        } else if (plain instanceof Number || plain instanceof Boolean) {
            out.writeObject(plain);
        } else {
            out.writeString(plain.toString());
        }
    }
}
