package org.signalbox.ra.state.cluster;

import com.hazelcast.cluster.Member;
import com.hazelcast.config.Config;
import com.hazelcast.core.Hazelcast;
import com.hazelcast.core.HazelcastException;
import com.hazelcast.core.HazelcastInstance;
import com.hazelcast.partition.Partition;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Executor;
import java.util.stream.Collectors;
import org.signalbox.ra.api.adaptor.StartException;
import org.signalbox.ra.api.state.Cluster;
import org.signalbox.ra.api.state.Kind;
import org.signalbox.ra.state.db.Shards;

/** This node as a member of Hazelcast's cluster. */
public final class Membership implements AutoCloseable {
    private static final Duration MAP_PATIENCE = Duration.ofSeconds(10);
    private static final String NODE = "node";
    private static final String RUN = "run";
    private final HazelcastInstance hazelcast;
    private final ClusterSettings settings;
    private final Map<String, String> facts;
    private final AsyncPutIfAbsent putIfAbsent;

    private Membership(HazelcastInstance hazelcast, ClusterSettings settings, Map<String, String> facts)
            throws StartException {
        this.facts = facts;
        this.hazelcast = hazelcast;
        this.settings = settings;
        Optional<String> misfit = misfit();
        if (misfit.isPresent()) {
            throw new StartException("This node does not fit the cluster: " + misfit.get());
        }
        putIfAbsent = AsyncPutIfAbsent.in(hazelcast.getMap("start-check").getClass());
    }

    /** Joins, unless a running member differs in one of the facts, which are named as an operator knows them. */
    public static Membership join(ClusterSettings settings, long run, Map<String, String> facts) throws StartException {
        Config config = HazelcastSetup.of(settings);
        config.getMemberAttributeConfig()
                .setAttribute(NODE, Integer.toString(settings.node()))
                .setAttribute(RUN, Long.toString(run));
        facts.forEach(config.getMemberAttributeConfig()::setAttribute);
        HazelcastInstance hazelcast;
        try {
            hazelcast = Hazelcast.newHazelcastInstance(config);
        } catch (HazelcastException | IllegalStateException e) {
            throw new StartException(
                    "The cluster cannot start on " + settings.listen()
                            + " (state.cluster.listen). Is another node using that port? " + e.getMessage(),
                    e);
        }
        Membership membership;
        try {
            membership = new Membership(hazelcast, settings, facts);
        } catch (StartException e) {
            hazelcast.shutdown();
            throw e;
        }
        if (config.isLiteMember()) {
            hazelcast.getCluster().promoteLocalLiteMember();
        }
        // The first look-up of an owner arranges the partitions.
        hazelcast.getPartitionService().getPartitions().iterator().next().getOwner();
        return membership;
    }

    /** Returns how this node differs from an older member. Two that started apart may meet only later, in a merge. */
    public Optional<String> misfit() {
        try {
            return hazelcast.getCluster().getMembers().stream()
                    .takeWhile(member -> !member.localMember())
                    .flatMap(member -> misfit(member).stream())
                    .findFirst();
        } catch (IllegalStateException merging) {
            return Optional.empty();
        }
    }

    private Optional<String> misfit(Member other) {
        String where = "the member at " + other.getAddress().getHost() + ":"
                + other.getAddress().getPort();
        if (number(other) == settings.node()) {
            return Optional.of(where + " is node " + settings.node() + " already (state.cluster.node).");
        }
        return new TreeMap<>(facts)
                .entrySet().stream()
                        .filter(fact -> !fact.getValue().equals(other.getAttribute(fact.getKey())))
                        .findFirst()
                        .map(fact -> "its " + fact.getKey() + " is " + fact.getValue() + ", but " + where + " has "
                                + other.getAttribute(fact.getKey()) + ".");
    }

    <T> Cluster.LiveMap<T> map(Kind<T> kind, Executor events) {
        return new HazelcastLiveMap<>(
                kind, hazelcast.getMap(kind.name()), putIfAbsent, new Bursts(events, MAP_PATIENCE));
    }

    HazelcastInstance hazelcast() {
        return hazelcast;
    }

    ClusterSettings settings() {
        return settings;
    }

    /** Returns what Hazelcast now says. While it restarts to merge, that is a cluster of nobody. */
    View view() {
        try {
            Set<Member> members = hazelcast.getCluster().getMembers();
            List<Integer> owners = new ArrayList<>(Collections.nCopies(Shards.COUNT, -1));
            boolean quorate = misfit().isEmpty()
                    && (settings.quorum() == 1
                            || hazelcast
                                    .getSplitBrainProtectionService()
                                    .getSplitBrainProtection(HazelcastSetup.MAJORITY)
                                    .hasMinimumSize());
            if (quorate) {
                for (Partition partition : hazelcast.getPartitionService().getPartitions()) {
                    Member owner = partition.getOwner();
                    owners.set(partition.getPartitionId(), owner == null ? -1 : number(owner));
                }
            }
            return new View(
                    members.stream()
                            .collect(Collectors.toMap(
                                    member -> Long.parseLong(member.getAttribute(RUN)),
                                    Membership::number,
                                    (a, b) -> a)),
                    quorate,
                    owners);
        } catch (HazelcastException | IllegalStateException merging) {
            return View.NONE;
        }
    }

    private static int number(Member member) {
        return Integer.parseInt(member.getAttribute(NODE));
    }
    /** Hands this node's share of the live state to the others, and leaves. */
    @Override
    public void close() {
        hazelcast.shutdown();
    }

    /** The members' numbers by their runs, whether they are enough, and the node that is meant to own each shard. */
    record View(Map<Long, Integer> members, boolean quorate, List<Integer> owners) {
        static final View NONE = new View(Map.of(), false, Collections.nCopies(Shards.COUNT, -1));
    }
}
