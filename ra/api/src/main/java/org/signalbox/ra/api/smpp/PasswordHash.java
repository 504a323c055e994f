package org.signalbox.ra.api.smpp;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;
import org.signalbox.sms.Octets;

/** A salted PBKDF2 hash, written {@code pbkdf2-sha256$rounds$salt$hash}. Making or checking one takes milliseconds. */
public record PasswordHash(int rounds, Octets salt, Octets hash) {
    private static final Pattern FORM =
            Pattern.compile("pbkdf2-sha256\\$([1-9]\\d{0,5})\\$(\\p{XDigit}{32})\\$(\\p{XDigit}{64})");
    private static final int ROUNDS = 10_000;
    private static final SecureRandom RANDOM = new SecureRandom();

    public static PasswordHash of(String password) {
        byte[] salt = new byte[16];
        RANDOM.nextBytes(salt);
        return new PasswordHash(ROUNDS, Octets.of(salt), Octets.of(derive(password, salt, ROUNDS)));
    }

    public static PasswordHash parse(String text) {
        Matcher parts = FORM.matcher(text);
        if (!parts.matches()) {
            throw new IllegalArgumentException(
                    "expected a hash as the node writes it, which begins with pbkdf2-sha256");
        }
        return new PasswordHash(
                Integer.parseInt(parts.group(1)), Octets.parse(parts.group(2)), Octets.parse(parts.group(3)));
    }

    public boolean matches(String password) {
        return MessageDigest.isEqual(derive(password, salt.toArray(), rounds), hash.toArray());
    }

    private static byte[] derive(String password, byte[] salt, int rounds) {
        try {
            return SecretKeyFactory.getInstance("PBKDF2WithHmacSHA256")
                    .generateSecret(new PBEKeySpec(password.toCharArray(), salt, rounds, 256))
                    .getEncoded();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this Java has no PBKDF2", e);
        }
    }

    @Override
    public String toString() {
        return "pbkdf2-sha256$" + rounds + "$" + salt + "$" + hash;
    }
}
