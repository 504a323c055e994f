package org.signalbox.ra.api.http;

import java.net.URI;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.signalbox.ra.api.settings.Secret;
import org.signalbox.sms.Octets;

/** A call to another server. The time limit covers all of it, and is 5 seconds unless {@link #within} sets another. */
public record WebRequest(String method, URI url, Map<String, String> headers, Octets body, Duration timeout) {
    public WebRequest {
        headers = Map.copyOf(headers);
    }

    public static WebRequest of(String method, URI url) {
        return new WebRequest(method, url, Map.of(), Octets.EMPTY, Duration.ofSeconds(5));
    }

    public static WebRequest get(URI url) {
        return of("GET", url);
    }

    public static WebRequest postJson(URI url, byte[] json) {
        return of("POST", url).withBody(Route.JSON, json);
    }

    /** Escapes text for use as one segment of a path or one value of a query. */
    public static String escape(String text) {
        return URLEncoder.encode(text, StandardCharsets.UTF_8).replace("+", "%20");
    }

    public WebRequest withBody(String mediaType, byte[] bytes) {
        return new WebRequest(method, url, headers, Octets.of(bytes), timeout).withHeader("Content-Type", mediaType);
    }

    public WebRequest withHeader(String name, String value) {
        Map<String, String> more = new HashMap<>(headers);
        more.put(name, value);
        return new WebRequest(method, url, more, body, timeout);
    }

    public WebRequest withToken(Secret token) {
        return withHeader("Authorization", "Bearer " + token.value());
    }

    public WebRequest within(Duration limit) {
        return new WebRequest(method, url, headers, body, limit);
    }

    /** Leaves out the path, headers and body, which may hold secrets and message text. */
    @Override
    public String toString() {
        return method + " " + url.getHost();
    }
}
