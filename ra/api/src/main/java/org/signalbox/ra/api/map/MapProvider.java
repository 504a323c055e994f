package org.signalbox.ra.api.map;

import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** Starts MAP dialogs. */
public interface MapProvider {
    /** Returns a dialog that sends nothing until its first operation. Without a calling party, the route gives one. */
    MapDialog open(SccpParty called, @Nullable SccpParty calling);

    /** Runs one operation in a dialog of its own. */
    default <R> CompletionStage<MapOutcome<R>> invoke(SccpParty called, MapRequest<R> request) {
        MapDialog dialog = open(called, null);
        return dialog.invoke(request).whenComplete((outcome, failure) -> dialog.close());
    }
}
