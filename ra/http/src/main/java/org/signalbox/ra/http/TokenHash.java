package org.signalbox.ra.http;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Locale;

/** The SHA-256 of a bearer token. Tokens are 256 random bits, so a slow hash would add nothing. */
public record TokenHash(String hex) {
    private static final String PREFIX = "sha256:";

    public static TokenHash parse(String text) {
        if (!text.matches(PREFIX + "\\p{XDigit}{64}")) {
            throw new IllegalArgumentException(
                    "expected sha256: and 64 hexadecimal digits, as \"signalbox token\" prints");
        }
        return new TokenHash(text.substring(PREFIX.length()).toLowerCase(Locale.ROOT));
    }

    public static TokenHash of(String token) {
        try {
            return new TokenHash(HexFormat.of()
                    .formatHex(MessageDigest.getInstance("SHA-256").digest(token.getBytes(StandardCharsets.UTF_8))));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JDK has SHA-256", e);
        }
    }

    @Override
    public String toString() {
        return PREFIX + hex;
    }
}
