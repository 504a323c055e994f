package org.signalbox.sms;

import java.util.HexFormat;
import java.util.regex.Pattern;

/** Names a message for its whole life. It prints as 16 hexadecimal digits. */
public record MessageId(long value) {
    private static final Pattern FORM = Pattern.compile("\\p{XDigit}{16}");

    public static MessageId parse(String text) {
        if (!FORM.matcher(text).matches()) {
            throw new IllegalArgumentException("expected a message id of 16 hexadecimal digits");
        }
        return new MessageId(HexFormat.fromHexDigitsToLong(text));
    }

    @Override
    public String toString() {
        return HexFormat.of().toHexDigits(value);
    }
}
