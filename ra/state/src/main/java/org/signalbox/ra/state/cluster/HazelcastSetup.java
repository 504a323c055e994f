package org.signalbox.ra.state.cluster;

import com.hazelcast.config.AdvancedNetworkConfig;
import com.hazelcast.config.Config;
import com.hazelcast.config.JoinConfig;
import com.hazelcast.config.MapConfig;
import com.hazelcast.config.MergePolicyConfig;
import com.hazelcast.config.ServerSocketEndpointConfig;
import com.hazelcast.config.SplitBrainProtectionConfig;
import java.util.Map;
import org.signalbox.ra.api.settings.Endpoint;
import org.signalbox.ra.state.db.Shards;

/** Configures Hazelcast to talk to the listed members and to nothing else. */
final class HazelcastSetup {
    static final String MAJORITY = "majority";

    static final int HEARTBEAT_SECONDS = 1;

    private HazelcastSetup() {}

    static Config of(ClusterSettings settings) {
        // Hazelcast logs its first lines before it has read any configuration.
        System.setProperty("hazelcast.logging.type", "log4j2");
        Config config = new Config().setClusterName(settings.name());
        // A node holds no data until it has checked that it fits the cluster.
        config.setLiteMember(!settings.isAlone());
        network(config.getAdvancedNetworkConfig(), settings);
        properties(settings).forEach((name, value) -> config.setProperty("hazelcast." + name, value.toString()));
        config.getMetricsConfig().setEnabled(false);
        config.getJetConfig().setEnabled(false);
        config.getManagementCenterConfig()
                .setScriptingEnabled(false)
                .setConsoleEnabled(false)
                .setDataAccessEnabled(false);
        // What the smaller side of a split held is stale, and must not come back.
        MapConfig maps = config.getMapConfig("default")
                .setBackupCount(1)
                .setStatisticsEnabled(false)
                .setMergePolicyConfig(new MergePolicyConfig().setPolicy("DiscardMergePolicy"));
        if (settings.quorum() > 1) {
            config.addSplitBrainProtectionConfig(new SplitBrainProtectionConfig(MAJORITY, true, settings.quorum()));
            maps.setSplitBrainProtectionName(MAJORITY);
        }
        return config;
    }

    /**
     * The advanced network serves no clients. And the plain one spins on a connection to a frozen member, which starves the
     * heartbeats between the healthy ones and splits them too.
     */
    private static void network(AdvancedNetworkConfig network, ClusterSettings settings) {
        network.setEnabled(true)
                .setMemberEndpointConfig(new ServerSocketEndpointConfig()
                        .setPort(settings.listen().port())
                        .setPortAutoIncrement(false)
                        .setReuseAddress(true)
                        .setSocketConnectTimeoutSeconds(5));
        JoinConfig join = network.getJoin();
        join.getAutoDetectionConfig().setEnabled(false);
        join.getMulticastConfig().setEnabled(false);
        join.getTcpIpConfig()
                .setEnabled(!settings.isAlone())
                .setMembers(settings.members().stream().map(Endpoint::toString).toList());
    }

    private static Map<String, Object> properties(ClusterSettings settings) {
        return Map.ofEntries(
                Map.entry("phone.home.enabled", false),
                Map.entry("discovery.enabled", false),
                Map.entry("socket.bind.any", false),
                Map.entry("local.localAddress", settings.listen().host()),
                Map.entry("logging.type", "log4j2"),
                Map.entry("shutdownhook.enabled", false),
                Map.entry("health.monitoring.level", "OFF"),
                Map.entry("partition.count", Shards.COUNT),
                Map.entry("heartbeat.interval.seconds", HEARTBEAT_SECONDS),
                Map.entry("max.no.heartbeat.seconds", settings.failureTimeout().toSeconds()),
                // Also the number of tries. With few, a member that is slow to miss the old master is shut out.
                Map.entry("mastership.claim.timeout.seconds", 120),
                Map.entry("wait.seconds.before.join", 0),
                Map.entry("max.join.seconds", 60),
                Map.entry("merge.first.run.delay.seconds", 3),
                Map.entry("merge.next.run.delay.seconds", 3),
                Map.entry("operation.call.timeout.millis", 10_000),
                Map.entry("graceful.shutdown.max.wait", 20),
                // By default Hazelcast removes about 100 expired entries a second: too few for correlations.
                Map.entry("internal.map.expiration.task.period.seconds", 1),
                Map.entry("internal.map.expiration.cleanup.operation.count", Shards.COUNT),
                Map.entry("internal.map.expiration.cleanup.percentage", 100),
                // One event thread makes all the calls, and would wake each of these for every burst.
                Map.entry("operation.thread.count", 1),
                Map.entry("io.thread.count", 1),
                Map.entry("event.thread.count", 2));
    }
}
