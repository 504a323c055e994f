package org.signalbox.sbb.profiles;

import java.util.ArrayList;
import java.util.List;
import org.signalbox.sms.Address;
import org.signalbox.sms.Msisdn;
import org.signalbox.sms.NumberPattern;
import org.signalbox.sms.NumberingPlan;
import org.signalbox.sms.TypedNumber;
import org.signalbox.sms.text.Gsm7;

/** A set of senders: a number pattern such as {@code 99931*}, or a name, which may end in a star and ignores case. */
public record SenderPattern(String text) {

    public SenderPattern {
        if (isNumeric(text)) {
            text = new NumberPattern(text).pattern();
        } else if (text.isBlank() || text.startsWith("+") || !isName(stem(text))) {
            throw new IllegalArgumentException(
                    "expected a number, a prefix such as 99931*, or a name of up to 11 characters of the GSM alphabet");
        }
    }

    /** Stored entries are read in this way too, which mends a number that was once kept as a name. */
    public static SenderPattern parse(String text) {
        if (isNumeric(text) || TypedNumber.isName(text)) {
            return new SenderPattern(text);
        }
        return new SenderPattern(NumberPattern.parse(text).pattern());
    }

    /** Tells whether any pattern has the sender, in any of the ways in which its number can be written. */
    static boolean anyMatches(List<SenderPattern> patterns, Address sender, NumberingPlan plan) {
        if (patterns.isEmpty()) {
            return false;
        }
        for (String spelling : spellings(sender, plan)) {
            for (SenderPattern pattern : patterns) {
                if (pattern.matches(spelling)) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Tells whether this names the sender and no other. */
    boolean isExactly(Address sender, NumberingPlan plan) {
        return spellings(sender, plan).contains(text);
    }

    private static List<String> spellings(Address sender, NumberingPlan plan) {
        List<String> spellings = new ArrayList<>(List.of(sender.value()));
        // A name may be made of digits, and then looks just like the number on a handset.
        Address number = sender.isName() && !sender.value().isEmpty() ? Address.parse(sender.value()) : sender;
        if (!number.equals(sender)) {
            spellings.add(number.value());
        }
        plan.normalise(number).msisdn().map(Msisdn::digits).ifPresent(digits -> {
            spellings.add(digits);
            spellings.add(plan.internationalPrefix() + digits);
            if (!plan.trunkPrefix().isEmpty() && digits.startsWith(plan.countryCode())) {
                spellings.add(
                        plan.trunkPrefix() + digits.substring(plan.countryCode().length()));
            }
        });
        return spellings;
    }

    private boolean matches(String sender) {
        if (isNumeric(text)) {
            return new NumberPattern(text).matches(sender);
        }
        // 118 118 and 999 31* could be names or numbers, and stand for both.
        if (!Character.isLetter(text.charAt(0))
                && TypedNumber.readPattern(text)
                        .filter(number ->
                                isNumeric(number) && NumberPattern.parse(number).matches(sender))
                        .isPresent()) {
            return true;
        }
        String stem = stem(text);
        return text.endsWith("*")
                ? sender.strip().regionMatches(true, 0, stem, 0, stem.length())
                : sender.strip().equalsIgnoreCase(stem.strip());
    }

    private static String stem(String text) {
        return text.endsWith("*") ? text.substring(0, text.length() - 1) : text;
    }

    private static boolean isName(String text) {
        return Gsm7.fits(text) && Gsm7.septets(text).length <= 11;
    }

    @Override
    public String toString() {
        return text;
    }

    /** Tells whether the text is digits and x, with at least one digit, and perhaps a star after them. */
    private static boolean isNumeric(String text) {
        String stem = stem(text);
        boolean hasDigit = false;
        for (int i = 0; i < stem.length(); i++) {
            boolean digit = stem.charAt(i) >= '0' && stem.charAt(i) <= '9';
            if (!digit && stem.charAt(i) != 'x') {
                return false;
            }
            hasDigit |= digit;
        }
        return hasDigit;
    }
}
