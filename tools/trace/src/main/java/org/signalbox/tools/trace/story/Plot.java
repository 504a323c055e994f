package org.signalbox.tools.trace.story;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.signalbox.tools.trace.dialog.Dialog;

/** A story while it is being put together. Plots that turn out to be one are merged, and the others lead to it. */
final class Plot {
    final List<Dialog> closed = new ArrayList<>(0);
    int open;
    long number;
    long lastTime;
    private @Nullable Plot mergedInto;

    Plot root() {
        Plot root = this;
        while (root.mergedInto != null) {
            root = root.mergedInto;
        }
        if (root != this) {
            mergedInto = root;
        }
        return root;
    }

    /** Takes over another root. */
    void absorb(Plot other) {
        closed.addAll(other.closed);
        other.closed.clear();
        open += other.open;
        number = number == 0 || (other.number != 0 && other.number < number) ? other.number : number;
        lastTime = Math.max(lastTime, other.lastTime);
        other.mergedInto = this;
    }
}
