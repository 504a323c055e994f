package org.signalbox.ra.api.billing;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.signalbox.ra.api.path.Outcome;
import org.signalbox.sms.MessageId;

/** One line of a comparison of statements. Each but the last is a difference, and the last is the summary. */
public record Finding(
        @Nullable Difference difference, @Nullable Summary summary) {
    /**
     * A short message on which the statements differ.
     *
     * @param direction as this centre sees it
     * @param line where it is in the partner's file
     */
    public record Difference(
            Reason reason,
            Direction direction,
            MessageId id,
            @Nullable Entry ours,
            @Nullable Entry theirs,
            @Nullable Integer line) {}

    /** What one statement says of a short message. */
    public record Entry(Outcome.State state, int charged) {}

    /** How they differ. */
    public enum Reason {
        ONLY_OURS,
        ONLY_THEIRS,
        /** The partner lists it more often than this centre does. */
        REPEATED,
        /** This centre has it just before or after the period. */
        OTHER_PERIOD,
        STATE,
        CHARGE
    }

    /** Both accounts, each as this centre sees the directions, and what was assumed about the file. */
    public record Summary(PartnerAccount ours, PartnerAccount theirs, long differences, List<String> notes) {}
}
