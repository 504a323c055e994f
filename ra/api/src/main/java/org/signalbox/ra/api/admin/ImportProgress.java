package org.signalbox.ra.api.admin;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.signalbox.ra.api.http.Problem;

/** One line of an import's progress. The last has either the report, or the detail and the bad rows. */
public record ImportProgress(
        Phase phase,
        int done,
        int rows,
        @Nullable ImportReport report,
        @Nullable String detail,
        @Nullable List<Problem.BadRow> errors) {
    public static ImportProgress of(Phase phase, int done, int rows) {
        return new ImportProgress(phase, done, rows, null, null, null);
    }

    /** How far an import has come. */
    public enum Phase {
        CHECKING,
        STORING,
        DONE,
        FAILED
    }
}
