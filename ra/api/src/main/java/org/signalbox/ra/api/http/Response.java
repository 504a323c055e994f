package org.signalbox.ra.api.http;

import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.signalbox.sms.Octets;

/** What a handler answers. */
public record Response(int status, Map<String, String> headers, Body body) {
    public Response {
        headers = Map.copyOf(headers);
    }

    public static Response ok(Record value) {
        return json(200, value);
    }

    public static Response json(int status, Record value) {
        return new Response(status, Map.of(), new Body.Document(value));
    }

    public static Response noContent() {
        return empty(204);
    }

    public static Response empty(int status) {
        return new Response(status, Map.of(), new Body.Empty());
    }

    public static Response bytes(String mediaType, byte[] bytes) {
        return new Response(200, Map.of(), new Body.Bytes(mediaType, Octets.of(bytes)));
    }

    public static Response text(String mediaType, String text) {
        return bytes(mediaType, text.getBytes(StandardCharsets.UTF_8));
    }

    /** Sends the headers at once, and then gives the open stream to the writer, on the event thread. */
    public static Response stream(String mediaType, Consumer<ResponseStream> writer) {
        return new Response(200, Map.of(), new Body.Streamed(mediaType, writer));
    }

    public Response withHeader(String name, String value) {
        Map<String, String> more = new HashMap<>(headers);
        more.put(name, value);
        return new Response(status, more, body);
    }

    /** What follows the headers. */
    public sealed interface Body {
        /** Nothing. */
        record Empty() implements Body {}

        /** A record as JSON. */
        record Document(Record value) implements Body {}

        /** Bytes that are all at hand. */
        record Bytes(String mediaType, Octets bytes) implements Body {}

        /** Bytes that come over time. */
        record Streamed(String mediaType, Consumer<ResponseStream> writer) implements Body {}
    }
}
