package org.signalbox.sms;

import java.util.Collection;

/** A set of numbers: {@code 99911xxxxxx}, where x is any one digit, or {@code 99911*}, where any digits may follow. */
public record NumberPattern(String pattern) {
    private static final int LONGEST = 20;

    public NumberPattern {
        if (!hasForm(pattern)) {
            throw new IllegalArgumentException("expected digits, with x for any one digit or a final * for any ending");
        }
    }

    public static NumberPattern parse(String text) {
        return new NumberPattern(
                Digits.withoutPlus(TypedNumber.readPattern(text).orElse(text)));
    }

    public static boolean anyMatches(Collection<NumberPattern> patterns, String digits) {
        for (NumberPattern pattern : patterns) {
            if (pattern.matches(digits)) {
                return true;
            }
        }
        return false;
    }

    /** Tells whether this has no wildcard, and is too short for a whole international number. */
    public boolean isBarePrefix() {
        return pattern.length() < 7 && pattern.chars().allMatch(Character::isDigit);
    }

    public boolean matches(String digits) {
        boolean open = pattern.endsWith("*");
        int fixed = pattern.length() - (open ? 1 : 0);
        if (!Digits.fit(digits, fixed, open ? Integer.MAX_VALUE : fixed)) {
            return false;
        }
        for (int i = 0; i < fixed; i++) {
            if (pattern.charAt(i) != 'x' && pattern.charAt(i) != digits.charAt(i)) {
                return false;
            }
        }
        return true;
    }

    @Override
    public String toString() {
        return pattern;
    }

    private static boolean hasForm(String pattern) {
        int fixed = pattern.length() - (pattern.endsWith("*") ? 1 : 0);
        for (int i = 0; i < fixed; i++) {
            char c = pattern.charAt(i);
            if (c != 'x' && (c < '0' || c > '9')) {
                return false;
            }
        }
        return !pattern.isEmpty() && fixed <= LONGEST;
    }
}
