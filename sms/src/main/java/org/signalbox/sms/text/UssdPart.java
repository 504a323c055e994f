package org.signalbox.sms.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One piece of a string that is too long for a USSD message. It travels as {@code <lead><reference>*<index>*<total>*
 * <text>#}, and the texts in order make up the whole string. No standard has this; the phonebook's protocol does.
 */
public record UssdPart(int reference, int index, int total, String text) {
    public static final int MOST_PARTS = 20;

    private static final Pattern FORM = Pattern.compile("(\\d{1,3})\\*(\\d{1,2})\\*(\\d{1,2})\\*(.+)#", Pattern.DOTALL);

    /** Returns the string alone if it fits, and otherwise its parts. The reference is from 0 to 999. */
    public static List<String> split(String whole, String lead, int reference) {
        if (UssdString.fits(whole)) {
            return List.of(whole);
        }
        String widest = new UssdPart(reference, MOST_PARTS, MOST_PARTS, "").write(lead);
        List<String> texts = cut(whole, widest);
        if (texts.size() > MOST_PARTS) {
            throw new IllegalArgumentException("the string needs more than " + MOST_PARTS + " USSD messages");
        }
        return IntStream.range(0, texts.size())
                .mapToObj(i -> new UssdPart(reference, i + 1, texts.size(), texts.get(i)).write(lead))
                .toList();
    }

    /** Cuts a text into pieces of which each fits one USSD message together with the frame. */
    public static List<String> cut(String text, String frame) {
        boolean gsm = Gsm7.fits(frame + text);
        int room = gsm
                ? UssdString.MOST_OCTETS * 8 / 7 - Gsm7.septets(frame).length
                : UssdString.MOST_OCTETS / 2 - frame.length();
        List<String> pieces = new ArrayList<>();
        StringBuilder piece = new StringBuilder();
        int used = 0;
        for (int character : text.codePoints().toArray()) {
            int width = gsm ? Gsm7.width(character) : Character.charCount(character);
            if (used + width > room) {
                pieces.add(piece.toString());
                piece.setLength(0);
                used = 0;
            }
            piece.appendCodePoint(character);
            used += width;
        }
        pieces.add(piece.toString());
        return pieces;
    }

    public static Optional<UssdPart> read(String string, String lead) {
        Matcher fields = FORM.matcher(string.startsWith(lead) ? string.substring(lead.length()) : "");
        return Optional.of(fields)
                .filter(Matcher::matches)
                .map(found -> new UssdPart(
                        Integer.parseInt(found.group(1)),
                        Integer.parseInt(found.group(2)),
                        Integer.parseInt(found.group(3)),
                        found.group(4)))
                .filter(part -> part.index >= 1 && part.index <= part.total && part.total <= MOST_PARTS);
    }

    /** Returns this part with the text of all before it, or nothing if it does not follow them. */
    public Optional<UssdPart> after(@Nullable UssdPart soFar) {
        if (index == 1) {
            return Optional.of(this);
        }
        return Optional.ofNullable(soFar)
                .filter(before -> before.reference == reference && before.total == total && before.index == index - 1)
                .map(before -> new UssdPart(reference, index, total, before.text + text));
    }

    public boolean isLast() {
        return index == total;
    }

    private String write(String lead) {
        return lead + reference + "*" + index + "*" + total + "*" + text + "#";
    }
}
