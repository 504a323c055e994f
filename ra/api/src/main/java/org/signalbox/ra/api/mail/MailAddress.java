package org.signalbox.ra.api.mail;

import java.util.regex.Pattern;

/** One mailbox in ASCII, with no display name, quoting or comment. It is safe in a header and in an SMTP command. */
public record MailAddress(String text) {
    private static final int LONGEST = 254;
    private static final String ATOM = "[\\w#$&'*+/=?^`{|}~-]+";
    private static final String LABEL = "\\p{Alnum}(?:[\\p{Alnum}-]*\\p{Alnum})?";
    private static final Pattern FORM =
            Pattern.compile(ATOM + "(?:\\." + ATOM + ")*@" + LABEL + "(?:\\." + LABEL + ")*");

    public MailAddress {
        if (text.length() > LONGEST || !FORM.matcher(text).matches()) {
            throw new IllegalArgumentException("expected one e-mail address in ASCII, such as ada@example.org");
        }
    }

    public static MailAddress parse(String text) {
        return new MailAddress(text);
    }

    public String domain() {
        return text.substring(text.indexOf('@') + 1);
    }

    @Override
    public String toString() {
        return text;
    }
}
