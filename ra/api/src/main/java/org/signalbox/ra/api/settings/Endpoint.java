package org.signalbox.ra.api.settings;

import static java.util.Objects.requireNonNullElse;

import java.net.InetSocketAddress;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A host and port, written {@code 127.0.0.1:8080} or {@code [::1]:8080}. */
public record Endpoint(String host, int port) {
    private static final Pattern FORM = Pattern.compile("(?:\\[([\\p{XDigit}:.]+)]|([\\w.-]+)):(\\d{1,5})");
    private static final Pattern LOOPBACK = Pattern.compile("127(\\.\\d{1,3}){3}|::1|localhost");

    public Endpoint {
        if (port < 0 || port > 65_535) {
            throw new IllegalArgumentException("expected a port up to 65535");
        }
    }

    public static Endpoint parse(String text) {
        Matcher parts = FORM.matcher(text);
        if (!parts.matches()) {
            throw new IllegalArgumentException("expected a host and port, such as 127.0.0.1:8080");
        }
        return new Endpoint(requireNonNullElse(parts.group(1), parts.group(2)), Integer.parseInt(parts.group(3)));
    }
    /** Judges by the spelling alone, so that checking a configuration looks up no name. */
    public boolean isLoopback() {
        return LOOPBACK.matcher(host).matches();
    }

    public InetSocketAddress resolve() {
        return new InetSocketAddress(host, port);
    }

    @Override
    public String toString() {
        return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
    }
}
