package org.signalbox.ra.api.sip;

import static java.util.Objects.requireNonNullElse;

import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.signalbox.sms.Msisdn;

/**
 * Somebody's address, in the one spelling by which it is compared (RFC 3261 10.3 and 19.1.4): scheme and host in lower
 * case, nothing escaped that need not be, and no parameter but {@code user=phone}. It is safe in a header or a log.
 */
public record SipUri(String text) {
    public static final int LONGEST = 512;

    private static final String MARKS = "-_.!~*'()";
    private static final Pattern SIP = Pattern.compile(
            "(?:sip:)?(?:(?<user>[\\w.!~*'()&=+$,;?/%-]+)@)?(?<host>(?:\\p{Alnum}[\\w.-]*|\\[[\\p{XDigit}:.]+])"
                    + "(?::\\d{1,5})?)(?<parameters>;[\\w.!~*'()&=+$;/:%\\[\\]-]*)?",
            Pattern.CASE_INSENSITIVE);
    private static final Pattern ESCAPE = Pattern.compile("%(\\p{XDigit}{2})?");
    private static final Pattern TEL = Pattern.compile("tel:\\+\\d{1,15}");
    private static final String EXPECTED = "expected a URI such as sip:ada@example.org";

    public SipUri {
        text = canonical(text);
    }

    public static SipUri parse(String text) {
        return new SipUri(text);
    }

    public static SipUri of(Msisdn number) {
        return new SipUri("tel:+" + number);
    }

    public boolean isTel() {
        return text.startsWith("tel:");
    }

    @Override
    public String toString() {
        return text;
    }

    private static String canonical(String text) {
        String lower = text.toLowerCase(Locale.ROOT);
        if (TEL.matcher(lower).matches()) {
            return lower;
        }
        if (lower.startsWith("sips:")) {
            throw new IllegalArgumentException("expected a sip: URI, since sips: needs TLS");
        }
        Matcher parts = SIP.matcher(text);
        if (!parts.matches() || (parts.group("user") == null && !lower.startsWith("sip:"))) {
            throw new IllegalArgumentException(EXPECTED);
        }
        String user = parts.group("user");
        String parameters = requireNonNullElse(parts.group("parameters"), "") + ";";
        String canonical = "sip:" + (user == null ? "" : ESCAPE.matcher(user).replaceAll(SipUri::unescape) + "@")
                + parts.group("host").toLowerCase(Locale.ROOT)
                + (parameters.toLowerCase(Locale.ROOT).contains(";user=phone;") ? ";user=phone" : "");
        if (canonical.length() > LONGEST) {
            throw new IllegalArgumentException("expected a URI of up to " + LONGEST + " characters");
        }
        return canonical;
    }

    private static String unescape(MatchResult escape) {
        if (escape.group(1) == null) {
            throw new IllegalArgumentException(EXPECTED);
        }
        char c = (char) Integer.parseInt(escape.group(1), 16);
        boolean unreserved = (c < 128 && Character.isLetterOrDigit(c)) || MARKS.indexOf(c) >= 0;
        return unreserved ? String.valueOf(c) : escape.group().toUpperCase(Locale.ROOT);
    }
}
