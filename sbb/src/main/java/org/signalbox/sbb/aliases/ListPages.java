package org.signalbox.sbb.aliases;

import java.util.ArrayList;
import java.util.List;
import org.signalbox.sms.text.UssdPart;
import org.signalbox.sms.text.UssdString;

/** A subscriber's aliases as numbered pages, of which each fits one USSD message and says how to get the next. */
final class ListPages {
    static final String NONE = "You have no aliases.";

    private ListPages() {}

    static String page(List<Alias> aliases, int number, String command) {
        List<String> lines = aliases.stream()
                .map(alias -> "+" + alias.number() + " " + alias.uri())
                .toList();
        String whole = String.join("\n", lines);
        if (UssdString.fits(whole) && number == 1) {
            return lines.isEmpty() ? NONE : whole;
        }
        String frame = framed(99_998, 99_999, "", command);
        List<String> pages = new ArrayList<>();
        for (String line : lines) {
            int last = pages.size() - 1;
            if (last >= 0 && UssdString.fits(frame + pages.get(last) + "\n" + line)) {
                pages.set(last, pages.get(last) + "\n" + line);
            } else {
                pages.addAll(UssdPart.cut(line, frame));
            }
        }
        return number > pages.size()
                ? "There is no such page."
                : framed(number, pages.size(), pages.get(number - 1), command);
    }

    private static String framed(int number, int total, String text, String command) {
        return number + "/" + total + "\n" + text + (number < total ? "\nNext: " + command + (number + 1) + "#" : "");
    }
}
