package org.signalbox.sms;

/** The check that every kind of number shares. */
final class Digits {
    private Digits() {}

    static boolean fit(String text, int fewest, int most) {
        if (text.length() < fewest || text.length() > most) {
            return false;
        }
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) < '0' || text.charAt(i) > '9') {
                return false;
            }
        }
        return true;
    }

    static String withoutPlus(String text) {
        return text.startsWith("+") ? text.substring(1) : text;
    }
}
