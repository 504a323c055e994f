package org.signalbox.tools.trace.story;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.signalbox.tools.trace.dialog.Dialog;
import org.signalbox.tools.trace.dialog.DialogListener;
import org.signalbox.tools.trace.dialog.Step;
import org.signalbox.tools.trace.wire.Packet;

/** Holds closed dialogs until their stories are asked for, or until memory is short, and gives them out in batches. */
public final class Stories implements DialogListener {
    private static final int MOST_HELD_MESSAGES = 40_000;
    private static final Comparator<Dialog> BY_START = Comparator.comparingLong(Dialog::start)
            .thenComparingLong(dialog -> dialog.steps().get(0).frame());
    private final Map<Dialog, Linker.Chapter> open = new HashMap<>();
    private final Set<Plot> pending = new LinkedHashSet<>();
    private final Linker linker = new Linker(this::merge);
    private final Consumer<List<Story>> sink;
    private int held;
    private long lastNumber;

    public Stories(Consumer<List<Story>> sink) {
        this.sink = sink;
    }

    /** Orders dialogs as they began. */
    public static Comparator<Dialog> byStart() {
        return BY_START;
    }

    @Override
    public void stepped(Dialog dialog, Step step, Packet packet) {
        if (dialog.kind() == Dialog.Kind.MAP) {
            linker.stepped(open.computeIfAbsent(dialog, Stories::begin), step, packet);
        }
    }

    private static Linker.Chapter begin(Dialog dialog) {
        Linker.Chapter chapter = new Linker.Chapter(dialog);
        chapter.plot.open = 1;
        return chapter;
    }

    @Override
    public void closed(Dialog dialog) {
        Linker.Chapter chapter = requireNonNullElse(open.remove(dialog), begin(dialog));
        linker.closed(chapter);
        Plot plot = chapter.plot.root();
        plot.open--;
        plot.closed.add(dialog);
        plot.lastTime = Math.max(plot.lastTime, dialog.end());
        pending.add(plot);
        held += dialog.weight();
        if (held > MOST_HELD_MESSAGES) {
            release(oldest -> held > MOST_HELD_MESSAGES * 3 / 4);
        }
    }

    /** Gives out the stories that have no open dialog and were last added to before this time. */
    public void releaseQuiet(long before) {
        release(plot -> plot.open == 0 && plot.lastTime < before);
    }

    public void releaseAll() {
        release(plot -> true);
    }

    private void release(Predicate<Plot> due) {
        List<Plot> plots = new ArrayList<>();
        for (Iterator<Plot> all = pending.iterator(); all.hasNext(); ) {
            Plot plot = all.next();
            if (due.test(plot)) {
                all.remove();
                plot.closed.sort(BY_START);
                held -= plot.closed.stream().mapToInt(Dialog::weight).sum();
                plots.add(plot);
            }
        }
        plots.sort(Comparator.comparing(plot -> plot.closed.get(0), BY_START));
        List<Story> stories = new ArrayList<>();
        for (Plot plot : plots) {
            plot.number = plot.number == 0 ? ++lastNumber : plot.number;
            stories.add(new Story(plot.number, plot.closed));
            plot.closed.clear();
        }
        if (!stories.isEmpty()) {
            sink.accept(stories);
        }
    }

    private void merge(Plot earlier, Plot later) {
        Plot root = earlier.root();
        Plot other = later.root();
        if (root != other) {
            root.absorb(other);
            if (pending.remove(other)) {
                pending.add(root);
            }
        }
    }
}
