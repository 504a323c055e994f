package org.signalbox.sbb.portability;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.junit.jupiter.api.Test;
import org.signalbox.ra.api.map.MapDialog;
import org.signalbox.ra.api.map.MapError;
import org.signalbox.ra.api.map.MapOutcome;
import org.signalbox.ra.api.map.MapProvider;
import org.signalbox.ra.api.map.MapRequest;
import org.signalbox.ra.api.map.Routing;
import org.signalbox.ra.api.service.Preparing;
import org.signalbox.sms.GlobalTitle;
import org.signalbox.sms.Imsi;
import org.signalbox.sms.Msisdn;
import org.signalbox.testkit.TestKit;
import org.signalbox.testkit.TestNode;

/** The HLR as the source, when it answers, is unsure, fails or is silent. */
class HlrSourceTest {
    private static final Msisdn PORTED_IN = new Msisdn("99931000701");
    private static final MapOutcome<Routing> OURS = MapOutcome.of(Routing.of(
            new Imsi("001010000000701"), List.of(new Routing.ServingNode(new GlobalTitle("99910000003"), false))));

    private final TestKit kit = new TestKit();
    private CompletionStage<MapOutcome<Routing>> answer = completedFuture(OURS);

    @Test
    void silenceOrAFailureIsAnOutageThatEndsAtTheTimeout() {
        TestNode node = start("refuse");
        Instant asked = kit.clock().instant();
        answer = new CompletableFuture<>();
        assertThatThrownBy(() -> isHome(node)).hasMessageContaining("cannot say now");
        assertThat(kit.clock().instant()).isBetween(asked.plusSeconds(2), asked.plusSeconds(3));
        answer = completedFuture(MapOutcome.refused(MapError.of(MapError.SYSTEM_FAILURE)));
        assertThatThrownBy(() -> isHome(node)).hasMessageContaining("cannot say now");
        assertThat(node.raisedAlarms()).containsOnlyKeys("portability-hlr");

        answer = completedFuture(OURS);
        assertThat(isHome(node)).isTrue();
        assertThat(node.raisedAlarms()).isEmpty();
        assertThat(node.count("portability_released")).isZero();
    }

    @Test
    void withServeHomeASubscriberStaysOursThroughSilence() {
        TestNode node = start("serve-home");
        answer = new CompletableFuture<>();
        assertThat(isHome(node)).isTrue();
    }

    @Test
    void anHlrThatHasLostTheSubscriberTakesNothingAway() {
        TestNode node = start("refuse");
        answer = completedFuture(MapOutcome.refused(MapError.of(MapError.UNKNOWN_SUBSCRIBER)));
        assertThat(isHome(node)).isTrue();
        assertThat(node.count("portability_released")).isZero();
    }

    private boolean isHome(TestNode node) {
        return kit.await(node.owners().lookUp(PORTED_IN)).isHome();
    }

    /** Returns a node that has seen the number come, and no longer remembers the answer. */
    private TestNode start(String whenAway) {
        TestNode node = kit.startNode();
        node.publish(
                Record.class,
                Fixtures.settings(Map.of(
                        "sources",
                        List.of("hlr", "ranges"),
                        "hlr-lookup",
                        Map.of("when-away", whenAway),
                        "networks",
                        Map.of("home", Map.of("imsi-prefixes", List.of("00101"))))));
        node.publish(MapProvider.class, (called, calling) -> new MapDialog() {
            @Override
            @SuppressWarnings("unchecked")
            public <R> CompletionStage<MapOutcome<R>> invoke(MapRequest<R> request) {
                return answer.thenApply(outcome -> (MapOutcome<R>) outcome);
            }

            @Override
            public void close() {}
        });
        PortabilitySbb.start(node, Runnable::run);
        kit.await(node.require(Preparing.class).prepare());
        assertThat(isHome(node)).isTrue();
        kit.advance(Duration.ofMinutes(6));
        return node;
    }
}
