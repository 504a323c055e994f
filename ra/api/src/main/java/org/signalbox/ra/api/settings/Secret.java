package org.signalbox.ra.api.settings;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;

/** A password or token. It never prints. */
public record Secret(String value) {
    public Secret {
        if (value.isEmpty()) {
            throw new IllegalArgumentException("expected a secret that is not empty");
        }
    }

    public static Secret parse(String text) {
        return new Secret(text);
    }

    /** Compares in constant time. */
    public boolean matches(String offered) {
        return MessageDigest.isEqual(offered.getBytes(StandardCharsets.UTF_8), value.getBytes(StandardCharsets.UTF_8));
    }

    @Override
    public String toString() {
        return "(secret)";
    }
}
