package org.signalbox.ra.state.cluster;

import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The members that Hazelcast still counts but that take no work: those that excuse themselves, being about to stop or
 * without a link, and those that have lost the database while this node has it. The others stand in for them. Members are
 * named by their runs.
 */
final class Absentees {
    /** After an outage of the database every lease has run out, and each node needs a moment to renew its own. */
    static final Duration GRACE = Duration.ofSeconds(3);

    /** An excuse is repeated while it holds. */
    static final Duration EXCUSE_LIFE = Duration.ofSeconds(2);

    private final Map<Long, Long> lapsedSince = new HashMap<>();
    private final Map<Long, Long> excusedAt = new HashMap<>();
    private Set<Long> stranded = Set.of();
    private volatile Set<Long> all = Set.of();

    /** Returns the node that should work a shard. Safe on any thread. */
    int ownerOf(int shard, Membership.View view) {
        int owner = view.owners().get(shard);
        Set<Long> absent = all;
        if (absent.isEmpty() || owner < 0) {
            return owner;
        }
        List<Integer> present = view.members().entrySet().stream()
                .filter(member -> !absent.contains(member.getKey()))
                .map(Map.Entry::getValue)
                .sorted()
                .toList();
        return present.isEmpty() || present.contains(owner) ? owner : present.get(shard % present.size());
    }

    Set<Long> stranded() {
        return stranded;
    }

    void onExcuse(long run, long nanos) {
        excusedAt.put(run, nanos);
        publish();
    }

    /** Takes in what the database has just said of the leases. */
    void onLeases(Set<Long> members, Set<Long> alive, long nanos) {
        excusedAt.values().removeIf(heard -> nanos - heard >= EXCUSE_LIFE.toNanos());
        lapsedSince.keySet().removeIf(run -> alive.contains(run) || !members.contains(run));
        members.stream().filter(run -> !alive.contains(run)).forEach(run -> lapsedSince.putIfAbsent(run, nanos));
        stranded = lapsedSince.entrySet().stream()
                .filter(lapsed -> nanos - lapsed.getValue() >= GRACE.toNanos())
                .map(Map.Entry::getKey)
                .collect(Collectors.toUnmodifiableSet());
        publish();
    }

    /** A node that cannot reach the database itself can judge nobody. */
    void onDatabaseAway() {
        lapsedSince.clear();
        stranded = Set.of();
        publish();
    }

    private void publish() {
        Set<Long> both = new HashSet<>(excusedAt.keySet());
        both.addAll(stranded);
        all = Set.copyOf(both);
    }
}
