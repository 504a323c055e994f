package org.signalbox.tools.trace.view;

import java.util.List;
import org.signalbox.tools.trace.story.Story;

/** Shows stories as they come. */
public interface View {
    void show(List<Story> stories);
    /** Writes what can be written only at the end. */
    default void finish() {}
}
