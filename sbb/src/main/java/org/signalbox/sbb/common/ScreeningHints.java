package org.signalbox.sbb.common;

/** Attributes by which a way in tells the screening steps what it needs. */
public final class ScreeningHints {
    /** {@code true} has a blocked message refused and {@code false} has it dropped, whatever the step's own setting. */
    public static final String REFUSE_BLOCKED = "screening.refuse-blocked";

    /** The message is screened only to see what would become of it, so nothing is to be counted. */
    public static final String TRIAL = "screening.trial";

    /** The message is for its recipient alone, and is neither forwarded nor copied. */
    public static final String NO_FORWARDING = "screening.no-forwarding";

    private ScreeningHints() {}
}
