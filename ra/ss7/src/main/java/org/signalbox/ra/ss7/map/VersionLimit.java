package org.signalbox.ra.ss7.map;

/**
 * Makes a local party behave as an older peer. One of version 1 aborts any dialog that has a dialog portion.
 *
 * @param suggestsRefused whether a refusal names the very version that was refused, as some HLRs do
 */
public record VersionLimit(int highest, boolean suggestsRefused) {
    public static final VersionLimit NONE = of(3);

    public VersionLimit {
        if (highest < 1 || highest > 3) {
            throw new IllegalArgumentException("expected a MAP version from 1 to 3");
        }
    }

    public static VersionLimit of(int highest) {
        return new VersionLimit(highest, false);
    }
}
