package org.signalbox.tools.trace.dialog;

/** Compares numbers that may be written nationally in one place and internationally in another. */
public final class Numbers {
    private static final int TAIL = 7;
    private static final int LONGEST_COUNTRY_CODE = 3;

    private Numbers() {}

    public static boolean same(String first, String second) {
        if (first.equals(second)) {
            return true;
        }
        String one = withoutPrefix(first);
        String other = withoutPrefix(second);
        return Math.min(one.length(), other.length()) >= TAIL
                && Math.abs(one.length() - other.length()) <= LONGEST_COUNTRY_CODE
                && (one.endsWith(other) || other.endsWith(one));
    }

    /** Returns a key that is equal for numbers that are the same, and for few others. */
    public static String key(String number) {
        return number.substring(Math.max(0, number.length() - TAIL));
    }

    private static String withoutPrefix(String number) {
        int at = 0;
        while (at < number.length() && number.charAt(at) == '0') {
            at++;
        }
        return number.substring(at);
    }
}
