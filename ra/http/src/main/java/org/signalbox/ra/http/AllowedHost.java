package org.signalbox.ra.http;

import java.net.URI;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A host that may be called, on one port or on any. Names are compared as written, never by what they resolve to. */
public record AllowedHost(String host, int port) {
    private static final int ANY_PORT = -1;
    private static final Pattern FORM = Pattern.compile("(\\[[\\p{XDigit}:.]+]|[\\w.-]+)(?::(\\d{1,5}))?");

    public static AllowedHost parse(String text) {
        Matcher parts = FORM.matcher(text);
        if (!parts.matches()) {
            throw new IllegalArgumentException("expected a host, or a host and port, such as hooks.example.org:443");
        }
        return new AllowedHost(
                parts.group(1).toLowerCase(Locale.ROOT),
                parts.group(2) == null ? ANY_PORT : Integer.parseInt(parts.group(2)));
    }

    /** Returns where a URL leads, unless it is not plain HTTP or HTTPS. */
    static Optional<AllowedHost> of(URI url) {
        boolean secure = "https".equalsIgnoreCase(url.getScheme());
        if ((!secure && !"http".equalsIgnoreCase(url.getScheme()))
                || url.getHost() == null
                || url.getRawUserInfo() != null) {
            return Optional.empty();
        }
        int usual = secure ? 443 : 80;
        return Optional.of(
                new AllowedHost(url.getHost().toLowerCase(Locale.ROOT), url.getPort() < 0 ? usual : url.getPort()));
    }

    boolean covers(AllowedHost target) {
        return host.equals(target.host) && (port == ANY_PORT || port == target.port);
    }

    @Override
    public String toString() {
        return port == ANY_PORT ? host : host + ":" + port;
    }
}
