package org.signalbox.tools.trace.view;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.signalbox.tools.trace.dialog.Action;
import org.signalbox.tools.trace.dialog.Dialog;
import org.signalbox.tools.trace.story.Stories;
import org.signalbox.tools.trace.story.Story;
import org.signalbox.tools.trace.tcap.Field;

/** A dialog with what it needs from its story, for the views that list dialogs in order of time. */
record Entry(long story, Dialog dialog, Map<Action, String> joinedTexts) {
    static List<Entry> of(List<Story> stories, Predicate<Dialog> wanted, Style style) {
        List<Entry> entries = new ArrayList<>();
        for (Story story : stories) {
            Map<Action, String> joined = style.showText() ? story.joinedTexts() : new HashMap<>();
            story.dialogs().stream()
                    .filter(wanted)
                    .forEach(dialog -> entries.add(new Entry(story.number(), dialog, joined)));
        }
        entries.sort(Comparator.comparing(Entry::dialog, Stories.byStart()));
        return entries;
    }

    List<Field> details(Action action, Style style) {
        return Details.of(action.values(), joinedTexts.get(action), style);
    }
}
