package org.signalbox.sbb.portability;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.signalbox.ra.api.dns.EnumClient;
import org.signalbox.ra.api.path.Admission;
import org.signalbox.ra.api.path.Message;
import org.signalbox.ra.api.path.Refusal;
import org.signalbox.ra.api.service.Preparing;
import org.signalbox.sms.Msisdn;
import org.signalbox.testkit.TestKit;
import org.signalbox.testkit.TestNode;

/** ENUM answers, but has lost the records of the ported-in numbers. */
class EmptyZoneTest {
    private static final String SENDER = "99911000001";
    private static final String ANN = "99931000701";
    private static final String BEN = "99931000702";
    private static final Map<String, String> WHOLE = Map.of(ANN, "+9991", BEN, "+9991");

    private final TestKit kit = new TestKit();
    private Map<String, String> zone = WHOLE;

    @Test
    void anEmptyZoneEndsNoMessageAndDeletesNothingEvenAfterARestart() {
        TestNode first = start("refuse");
        Message waiting = waitingForAnn(first);
        kit.crash(first);
        zone = Map.of();
        TestNode node = start("refuse");
        kit.advance(Duration.ofMinutes(20));

        assertThat(node.submit(node.fromHandset(SENDER, BEN, "Hello")))
                .isEqualTo(new Admission.Refused(Refusal.UNAVAILABLE));
        assertThat(kit.settled(waiting.id())).isEmpty();
        assertThat(node.count("portability_released")).isZero();
        assertThat(node.raisedAlarms()).containsOnlyKeys("portability-enum-zone");

        zone = WHOLE;
        kit.advance(Duration.ofMinutes(1));
        assertThat(kit.handsets().delivered()).extracting(Message::id).containsExactly(waiting.id());
        assertThat(node.raisedAlarms()).isEmpty();
    }

    @Test
    void withServeHomeTheyAreServedMeanwhile() {
        TestNode node = start("serve-home");
        Message waiting = waitingForAnn(node);
        zone = Map.of();
        kit.advance(Duration.ofMinutes(20));

        assertThat(kit.handsets().delivered()).extracting(Message::id).containsExactly(waiting.id());
        assertThat(List.of(ANN, BEN)).allMatch(number -> node.numbering().isHome(new Msisdn(number)));
        assertThat(node.count("portability_released")).isZero();
    }

    @Test
    void aNumberThatAloneHasLostItsRecordHasLeft() {
        TestNode node = start("refuse");
        Message waiting = waitingForAnn(node);
        zone = Map.of(BEN, "+9991");
        kit.advance(Duration.ofMinutes(20));

        assertThat(kit.settled(waiting.id()).orElseThrow().outcome().cause()).isEqualTo("ported-out");
        assertThat(node.raisedAlarms()).isEmpty();

        zone = Map.of();
        assertThat(isHome(node, BEN)).as("the last one has no witness").isFalse();
    }

    private Message waitingForAnn(TestNode node) {
        assertThat(isHome(node, BEN)).isTrue();
        Message message = node.fromHandset(SENDER, ANN, "Later")
                .withNotBefore(kit.clock().instant().plusSeconds(600));
        assertThat(node.submit(message)).isInstanceOf(Admission.Accepted.class);
        return message;
    }

    private boolean isHome(TestNode node, String number) {
        return kit.await(node.owners().lookUp(new Msisdn(number))).isHome();
    }

    private TestNode start(String whenAway) {
        TestNode node = kit.startNode();
        node.publish(
                Record.class,
                Fixtures.settings(
                        Map.of("sources", List.of("enum", "ranges"), "enum-lookup", Map.of("when-away", whenAway))));
        node.publish(
                EnumClient.class,
                (number, domain) -> node.events()
                        .after(Duration.ofMillis(5))
                        .thenApply(waited ->
                                new EnumClient.Answer(zone.get(number.digits()), false, Duration.ofMinutes(1))));
        PortabilitySbb.start(node, Runnable::run);
        kit.await(node.require(Preparing.class).prepare());
        return node;
    }
}
