package org.signalbox.ra.state.cluster;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.signalbox.ra.api.settings.Default;
import org.signalbox.ra.api.settings.Endpoint;
import org.signalbox.ra.api.settings.Range;
import org.signalbox.ra.api.settings.SettingException;

/**
 * This node's place among the others.
 *
 * @param members every node of the cluster, this one included; none for a node on its own
 * @param failureTimeout how long a silent node keeps its work
 */
public record ClusterSettings(
        @Default("0") @Range(max = MOST_NODES - 1) int node,
        @Default("127.0.0.1:5701") Endpoint listen,
        @Default("[]") List<Endpoint> members,
        @Default("signalbox") String name,
        @Default("5s") Duration failureTimeout) {
    public static final int MOST_NODES = 64;

    public ClusterSettings {
        members = List.copyOf(members);
        if (Set.of("0.0.0.0", "::").contains(listen.host())) {
            throw new SettingException(
                    "listen", "expected the address of one private interface, since Hazelcast has no login");
        }
        if (!members.isEmpty() && !members.contains(listen)) {
            throw new SettingException("members", "expected a list that includes this node's own " + listen);
        }
        if (Set.copyOf(members).size() < members.size()) {
            throw new SettingException("members", "expected each member once");
        }
        if (failureTimeout.toSeconds() < 3) {
            throw new SettingException("failure-timeout", "expected at least 3s");
        }
    }

    boolean isAlone() {
        return members.size() < 2;
    }
    /** Returns how many nodes must see one another to work. Two have no majority, so either may go on alone. */
    int quorum() {
        return members.size() < 3 ? 1 : members.size() / 2 + 1;
    }
}
