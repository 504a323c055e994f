package org.signalbox.sms;

/** A subscription's E.212 identity. */
public record Imsi(String digits) {
    public Imsi {
        if (!Digits.fit(digits, 5, 15)) {
            throw new IllegalArgumentException("expected an IMSI of 5 to 15 digits");
        }
    }

    public static Imsi parse(String text) {
        return new Imsi(text);
    }

    @Override
    public String toString() {
        return digits;
    }
}
