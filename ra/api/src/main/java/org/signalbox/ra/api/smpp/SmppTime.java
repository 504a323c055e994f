package org.signalbox.ra.api.smpp;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.Period;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The absolute and relative times of 7.1.1. */
public final class SmppTime {
    private static final Pattern FORM =
            Pattern.compile("(\\d\\d)(\\d\\d)(\\d\\d)(\\d\\d)(\\d\\d)(\\d\\d)(\\d)(\\d\\d)([-+R])");
    private static final DateTimeFormatter UTC =
            DateTimeFormatter.ofPattern("yyMMddHHmmssS'00+'", Locale.ROOT).withZone(ZoneOffset.UTC);

    private SmppTime() {}

    public static String format(Instant time) {
        return UTC.format(time);
    }

    /** Reads a time, or nothing from an empty field. One that is not a time is refused with the status given. */
    public static Optional<Instant> parse(String text, Instant now, int status) throws SmppException {
        if (text.isEmpty()) {
            return Optional.empty();
        }
        Matcher form = FORM.matcher(text);
        if (!form.matches()) {
            throw new SmppException(status, "expected a time as YYMMDDhhmmsstnnp");
        }
        int[] n = IntStream.rangeClosed(1, 8)
                .map(group -> Integer.parseInt(form.group(group)))
                .toArray();
        if (text.endsWith("R")) {
            return Optional.of(now.atOffset(ZoneOffset.UTC)
                    .plus(Period.of(n[0], n[1], n[2]))
                    .plusHours(n[3])
                    .plusMinutes(n[4])
                    .plusSeconds(n[5])
                    .toInstant());
        }
        try {
            ZoneOffset offset = ZoneOffset.ofTotalSeconds((text.endsWith("-") ? -900 : 900) * n[7]);
            return Optional.of(OffsetDateTime.of(2000 + n[0], n[1], n[2], n[3], n[4], n[5], n[6] * 100_000_000, offset)
                    .toInstant());
        } catch (DateTimeException e) {
            throw new SmppException(status, "there is no such date or time");
        }
    }
}
