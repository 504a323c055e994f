package org.signalbox.tools.load;

import java.util.SplittableRandom;

/**
 * The numbers that a load uses: {@code count} of them, {@code step} apart. Only the last tenth are ever switched off or
 * failing, so that their messages hold up no others.
 */
public record Subscribers(long first, int count, int step) {
    private static final long IMSI_DIGITS = 10_000_000_000L;
    private static final long HIGHEST = 999_999_999_999_999L;

    public Subscribers {
        if (first < 1 || count < 10 || step < 1 || first > HIGHEST - (long) count * step) {
            throw new IllegalArgumentException("expected at least 10 subscribers, with numbers of up to 15 digits");
        }
    }

    /** Returns the test network's code and the number's last ten digits. */
    static String imsiOf(long number) {
        return "00101" + Long.toString(IMSI_DIGITS + keyOf(number)).substring(1);
    }

    /** Returns what a subscriber's number and IMSI have in common. */
    static long keyOf(long numberOrImsi) {
        return numberOrImsi % IMSI_DIGITS;
    }

    long reachable(SplittableRandom random) {
        return at(random.nextInt(count - count / 10));
    }

    /** Takes the troubled subscribers in turn, so that each has as long as possible to recover. */
    long troubled(int turn) {
        return at(count - 1 - turn % (count / 10));
    }

    /** Returns the number after the last. */
    long flooded() {
        return at(count);
    }

    private long at(int index) {
        return first + (long) index * step;
    }
}
