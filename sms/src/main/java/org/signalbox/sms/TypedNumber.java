package org.signalbox.sms;

import java.util.Optional;
import java.util.regex.Pattern;
import org.signalbox.sms.text.Gsm7;

/**
 * Reads a number as people type or paste it: {@code +999 (0)11 000-201}, {@code tel:+999.11.000.201}. Spaces, dashes, dots,
 * brackets and invisible marks are dropped, and the digits of any script count. What is left is digits, after a plus sign if
 * there was one. {@link NumberingPlan#normalise} then says whose number that is.
 */
public final class TypedNumber {
    private static final int LONGEST_TEXT = 100;
    /** With fewer digits, what could be a name is one, as {@code 1-2-3} and {@code 118 118} are. */
    private static final int FEWEST_DIGITS_OF_NO_NAME = 7;

    private static final int LONGEST_NAME = 11;
    private static final Pattern FORM = Pattern.compile("(?:\\( ?\\+|\\+)? ?[(\\dx][\\dx .()-]*(?<![.(-])|\\+?");
    /** A spreadsheet writes 99911000201.0, and without the dot that would be somebody else's number. */
    private static final Pattern DECIMAL = Pattern.compile("\\+?\\d+\\.\\d{1,2}");
    /** The trunk prefix that is shown after a country code, and is not dialled with it. */
    private static final Pattern TRUNK_PREFIX = Pattern.compile("(\\d[ .)-]*)\\( ?0 ?\\)");

    private static final Pattern SEPARATORS = Pattern.compile("[ .()-]");

    private TypedNumber() {}

    /** Reads a field in which only a number can stand. */
    public static Optional<String> read(String text) {
        if (Digits.fit(Digits.withoutPlus(text), 1, Integer.MAX_VALUE)) {
            return Optional.of(text);
        }
        return readPattern(text).filter(number -> Digits.fit(Digits.withoutPlus(number), 1, LONGEST_TEXT));
    }

    /** Reads a number that may have x for any digit, and may end in a star. */
    public static Optional<String> readPattern(String text) {
        if (text.length() > LONGEST_TEXT) {
            return Optional.empty();
        }
        if (Digits.fit(Digits.withoutPlus(text), 1, LONGEST_TEXT)) {
            return Optional.of(text);
        }
        String plain = inAscii(text).replaceFirst("^tel: ?", "");
        boolean open = plain.endsWith("*");
        String stem = open ? plain.substring(0, plain.length() - 1).replaceFirst("[ .-]+$", "") : plain;
        if (!FORM.matcher(stem).matches() || (!open && DECIMAL.matcher(stem).matches())) {
            return Optional.empty();
        }
        String compact = SEPARATORS
                        .matcher(TRUNK_PREFIX.matcher(stem).replaceFirst("$1"))
                        .replaceAll("")
                + (open ? "*" : "");
        return Digits.withoutPlus(compact).isEmpty() ? Optional.empty() : Optional.of(compact);
    }

    /** Tells whether text that could stand for a number or a sender's name is meant as a name. */
    public static boolean isName(String text) {
        String number = readPattern(text).orElse("");
        long digits = number.chars().filter(Character::isDigit).count();
        if (digits == 0) {
            return true;
        }
        if (!couldBeName(text) || number.equals(text) || number.startsWith("+")) {
            return false;
        }
        return digits < FEWEST_DIGITS_OF_NO_NAME || text.contains("X");
    }

    /** Tells whether the text fits in an alphanumeric address. */
    public static boolean couldBeName(String text) {
        return !text.isEmpty() && Gsm7.fits(text) && Gsm7.septets(text).length <= LONGEST_NAME;
    }

    /** Returns the digits without a plus sign, or else the text as it is, for the caller's own check to refuse. */
    static String digitsOf(String text) {
        return Digits.withoutPlus(read(text).orElse(text));
    }

    private static String inAscii(String text) {
        StringBuilder ascii = new StringBuilder();
        text.codePoints().forEach(c -> {
            int type = Character.getType(c);
            if (Character.isDigit(c)) {
                ascii.append(Character.digit(c, 10));
            } else if (Character.isWhitespace(c) || Character.isSpaceChar(c)) {
                ascii.append(' ');
            } else if (type == Character.DASH_PUNCTUATION || c == '\u2212') {
                ascii.append('-');
            } else if (type != Character.FORMAT) {
                // The full-width forms are ASCII at a fixed distance.
                ascii.appendCodePoint(Character.toLowerCase(c >= 0xFF01 && c <= 0xFF5E ? c - 0xFEE0 : c));
            }
        });
        return ascii.toString().strip().replaceAll(" +", " ");
    }
}
