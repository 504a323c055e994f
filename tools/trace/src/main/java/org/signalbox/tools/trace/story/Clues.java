package org.signalbox.tools.trace.story;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.signalbox.tools.trace.wire.Recent;

/** The latest clues, by topic and key. */
final class Clues {
    private static final int MOST_KEYS = 50_000;
    private static final int MOST_FOR_A_KEY = 64;
    private static final int MOST = 100_000;
    private int size;
    private final Recent<Key, List<Clue>> clues = new Recent<>(MOST_KEYS, forgotten -> size -= forgotten.size());

    /** What a clue is about, and how long it holds. */
    enum Topic {
        /** A message, by its sender, content and recipient. */
        MESSAGE(Duration.ofDays(7)),
        /** A message, by its sender and content alone. */
        CONTENT(Duration.ofMinutes(10)),
        /** A long message, by its parties and reference. */
        PARTS(Duration.ofHours(1)),
        /** A submitted message, by its recipient. */
        WAITING(Duration.ofMinutes(1)),
        /** A submitted message that wants a status report, by its recipient and TP-MR. */
        REPORT(Duration.ofDays(7)),
        /** An SRI-SM, by number. */
        QUESTION(Duration.ofSeconds(30)),
        /** An answered SRI-SM, by IMSI. */
        ROUTE(Duration.ofDays(7)),
        /** An attempt to deliver, by number. */
        ATTEMPT(Duration.ofDays(7));

        private final long life;

        Topic(Duration life) {
            this.life = life.toNanos();
        }
    }

    private record Key(Topic topic, String text) {}

    void add(Topic topic, String text, Clue clue) {
        Key key = new Key(topic, text);
        List<Clue> same = requireNonNullElse(clues.get(key), new ArrayList<>(1));
        same.add(clue);
        size++;
        if (same.size() > MOST_FOR_A_KEY) {
            same.remove(0);
            size--;
        }
        clues.put(key, same);
        if (size > MOST) {
            clues.forgetWhile(oldest -> size > MOST);
        }
    }

    Optional<Clue> oldest(Topic topic, String key, long now, Predicate<Clue> test) {
        return find(topic, key, now, test, false);
    }

    Optional<Clue> latest(Topic topic, String key, long now, Predicate<Clue> test) {
        return find(topic, key, now, test, true);
    }

    private Optional<Clue> find(Topic topic, String key, long now, Predicate<Clue> test, boolean backwards) {
        List<Clue> same = requireNonNullElse(clues.get(new Key(topic, key)), List.of());
        for (int i = 0; i < same.size(); i++) {
            Clue clue = same.get(backwards ? same.size() - 1 - i : i);
            if (now - clue.time <= topic.life && test.test(clue)) {
                return Optional.of(clue);
            }
        }
        return Optional.empty();
    }
}
