package org.signalbox.sbb.profiles;

import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.signalbox.ra.api.settings.Default;

/**
 * Hours in which messages are held or dropped. If {@code to} is not after {@code from}, it is on the next day.
 *
 * @param days those on which it begins, or none for every day
 */
public record TimeWindow(
        @Default("[]") List<DayOfWeek> days,
        LocalTime from,
        LocalTime to,
        @Default("hold") Action action) {
    private static final Duration WEEK_AND_A_DAY = Duration.ofDays(8);

    public TimeWindow {
        days = List.copyOf(days);
    }

    static boolean dropsAt(List<TimeWindow> windows, Instant time, ZoneId zone) {
        return windows.stream()
                .anyMatch(window -> window.action == Action.DROP
                        && window.endAround(time, zone).isPresent());
    }

    /** Returns the first moment from this one on that is in no window, or nothing if the windows cover the whole week. */
    static Optional<Instant> nextOpening(List<TimeWindow> windows, Instant time, ZoneId zone) {
        Instant candidate = time;
        while (candidate.isBefore(time.plus(WEEK_AND_A_DAY))) {
            Instant at = candidate;
            Optional<Instant> end = windows.stream()
                    .flatMap(window -> window.endAround(at, zone).stream())
                    .max(Comparator.naturalOrder());
            if (end.isEmpty()) {
                return Optional.of(candidate);
            }
            candidate = end.get();
        }
        return Optional.empty();
    }

    /** Returns the end of this window if the time is in it. An hour that the clocks repeat is in it both times. */
    private Optional<Instant> endAround(Instant time, ZoneId zone) {
        LocalDate today = LocalDate.ofInstant(time, zone);
        for (LocalDate day : List.of(today, today.minusDays(1))) {
            Instant start = day.atTime(from).atZone(zone).toInstant();
            Instant end = day.plusDays(to.isAfter(from) ? 0 : 1)
                    .atTime(to)
                    .atZone(zone)
                    .withLaterOffsetAtOverlap()
                    .toInstant();
            if ((days.isEmpty() || days.contains(day.getDayOfWeek())) && !time.isBefore(start) && time.isBefore(end)) {
                return Optional.of(end);
            }
        }
        return Optional.empty();
    }

    /** What happens to a message that arrives in the window. */
    public enum Action {
        HOLD,
        DROP
    }
}
