package org.signalbox.tools.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.signalbox.ra.api.map.Ack;
import org.signalbox.ra.api.map.DeliveryStatus;
import org.signalbox.ra.api.map.MapError;
import org.signalbox.ra.api.map.MapError.DeliveryFailure;
import org.signalbox.ra.api.map.MapRequest;
import org.signalbox.ra.api.map.SccpParty;
import org.signalbox.ra.api.path.Attempt;
import org.signalbox.ra.api.path.Destination;
import org.signalbox.ra.api.path.Message;
import org.signalbox.ra.api.path.MessagePath;
import org.signalbox.ra.api.path.Origin;
import org.signalbox.ra.api.path.Outcome;
import org.signalbox.ra.api.path.Outcome.State;
import org.signalbox.ra.api.path.Payload;
import org.signalbox.ra.api.path.Settled;
import org.signalbox.ra.api.state.Queued;
import org.signalbox.ra.api.state.Store;
import org.signalbox.ra.api.state.Transaction;
import org.signalbox.sms.Address;
import org.signalbox.sms.Octets;
import org.signalbox.sms.text.Texts;
import org.signalbox.sms.text.UserData;
import org.signalbox.sms.tpdu.Command;
import org.signalbox.sms.tpdu.Deliver;
import org.signalbox.sms.tpdu.FailureCause;
import org.signalbox.sms.tpdu.StatusReport;
import org.signalbox.sms.tpdu.Submit;
import org.signalbox.sms.tpdu.Validity;
import org.signalbox.tools.lab.Lab;
import org.signalbox.tools.sim.Answer;
import org.signalbox.tools.sim.Handset;
import org.signalbox.tools.sim.LabNetwork;
import org.signalbox.tools.sim.Received;
import org.signalbox.tools.sim.Simulator;

/** The message centre, seen from the network. */
class CentreIT {
    private static final Duration PATIENCE = Duration.ofSeconds(30);
    private static Lab lab;
    private static Simulator sim;
    private static int nextNumber = 100_000;
    private Handset ada;
    private Handset bob;

    @BeforeAll
    static void start() throws IOException {
        lab = Lab.start(
                "services: {centre: {retry: [200ms], causes: {call-barred: fail}, limits: {for-each-mobile: 20}}}");
        sim = lab.sim();
    }

    @AfterAll
    static void stop() throws IOException {
        lab.close();
    }

    @BeforeEach
    void freshHandsets() {
        sim.reset();
        ada = sim.handset("99911" + nextNumber++);
        bob = sim.handset("99911" + nextNumber++);
    }

    private static UserData text(String text) {
        return Texts.compose(text, 0).get(0);
    }

    private Submit toBob(int reference, int protocolId, Validity validity, String text) {
        return new Submit(
                false,
                true,
                false,
                reference,
                Address.parse("+" + bob.number()),
                protocolId,
                validity,
                text(text),
                null);
    }

    private static void accepted(CompletableFuture<Answer<Ack>> answer) {
        assertThat(answer.join()).matches(Answer::isAccepted);
    }

    private static void refused(CompletableFuture<Answer<Ack>> answer, DeliveryFailure failure, int transferCause) {
        MapError error = answer.join().error();
        assertThat(List.of(error.detail(), error.diagnostic().get(1))).containsExactly(failure.code(), transferCause);
    }

    private static <T> T read(Function<Transaction, T> work) {
        return lab.node()
                .running()
                .find(Store.class)
                .orElseThrow()
                .read(work)
                .toCompletableFuture()
                .join();
    }

    private List<Settled> awaitRecords(int count) {
        return await().atMost(PATIENCE)
                .until(
                        () -> read(tx -> tx.history().search(bob.number(), null, 99)),
                        records -> records.size() >= count);
    }

    private List<MapRequest.ReportDeliveryStatus> reportsOnBob() {
        return sim.requests(MapRequest.ReportDeliveryStatus.class).stream()
                .map(request -> request.operation())
                .filter(report -> report.recipient().value().equals(bob.number()))
                .toList();
    }

    private void awaitWaiting() {
        sim.hlr().awaitWaiting(bob, LabNetwork.NODE);
    }

    @Test
    void deliversAndKeepsOneRecordWithoutTheText() {
        accepted(ada.sendWithReport("+" + bob.number(), "hello"));
        assertThat(bob.awaitTexts(1)).containsExactly("hello");
        assertThat(ada.awaitReports(1)).extracting(StatusReport::status).containsExactly(0);
        assertThat(awaitRecords(1)).singleElement().satisfies(settled -> {
            assertThat(settled.outcome()).isEqualTo(Outcome.DELIVERED);
            assertThat(((Payload.Sms) settled.message().payload()).text()).contains("");
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"0", "00999"})
    void normalisesTheDestinationAndReportsItAsDialled(String prefix) {
        Address dialled = Address.dialled(prefix + bob.number().substring(3));
        accepted(ada.submit(new Submit(false, true, false, 7, dialled, 0, Validity.NONE, text("hi"), null)));
        assertThat(bob.awaitTexts(1)).containsExactly("hi");
        assertThat(ada.awaitReports(1))
                .extracting(StatusReport::recipient, StatusReport::reference)
                .containsExactly(tuple(dialled, 7));
    }

    @Test
    void carriesUserDataBitForBit() {
        byte[] noise = new byte[140];
        new Random(1).nextBytes(noise);
        noise[0] = 3;
        List<UserData> sent = List.of(
                new UserData(0xF6, true, 140, Octets.of(noise)),
                new UserData(0x20, false, 140, Octets.of(noise)),
                new UserData(0xC8, false, 160, Octets.of(noise)),
                new UserData(0, false, 1, Octets.parse("c1")),
                UserData.of(0, Octets.parse("06240101250101"), new byte[] {0x1B, 0x47, 7}),
                UserData.of(8, Octets.EMPTY, new byte[] {(byte) 0xD8, 0x3D, 0}),
                text(""));
        sent.forEach(data ->
                accepted(ada.submit(Submit.of(ada.nextReference(), Address.parse("+" + bob.number()), data))));
        await().atMost(PATIENCE).until(() -> bob.inbox().size() == sent.size());
        assertThat(bob.inbox())
                .extracting(received -> ((Deliver) received.tpdu()).userData())
                .isEqualTo(sent);
    }

    @Test
    void refusesWhatItCannotTakeWithTheStandardsCause() {
        refused(
                sim.handset("99931000001").send("+" + bob.number(), "stranger"),
                DeliveryFailure.SUBSCRIBER_NOT_SC_SUBSCRIBER,
                FailureCause.NO_SC_SUBSCRIPTION);
        refused(
                ada.send("4242", "no such code"),
                DeliveryFailure.INVALID_SME_ADDRESS,
                FailureCause.INVALID_SME_ADDRESS);
        refused(
                ada.submit(Octets.parse("01050b9199")),
                DeliveryFailure.EQUIPMENT_PROTOCOL_ERROR,
                FailureCause.UNSPECIFIED);
        refused(
                ada.submit(Octets.parse("0000")),
                DeliveryFailure.EQUIPMENT_PROTOCOL_ERROR,
                FailureCause.TPDU_NOT_SUPPORTED);
        refused(
                ada.submit(toBob(1, 0, new Validity(1, Octets.parse("07000000000000")), "x")),
                DeliveryFailure.EQUIPMENT_PROTOCOL_ERROR,
                FailureCause.VALIDITY_NOT_SUPPORTED);
        SccpParty node = SccpParty.of(LabNetwork.NODE, SccpParty.MSC);
        Octets tpdu = toBob(1, 0, Validity.NONE, "x").encode();
        Address sender = Address.parse("+" + ada.number());
        refused(
                sim.invoke(
                        node,
                        SccpParty.of(LabNetwork.FOREIGN_CENTRE, SccpParty.MSC),
                        new MapRequest.MoForward(LabNetwork.NODE, sender, null, tpdu)),
                DeliveryFailure.SUBSCRIBER_NOT_SC_SUBSCRIBER,
                FailureCause.NO_SC_SUBSCRIPTION);
        refused(
                sim.invoke(
                        node,
                        sim.msc().party(),
                        new MapRequest.MoForward(LabNetwork.FOREIGN_CENTRE, sender, null, tpdu)),
                DeliveryFailure.UNKNOWN_SERVICE_CENTRE,
                FailureCause.UNSPECIFIED);
        accepted(ada.send("+" + bob.number(), "good"));
        assertThat(bob.awaitTexts(1)).containsExactly("good");
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 2, 1})
    void waitsForAnAbsentSubscriberAndThenSendsInOrder(int version) {
        sim.hlr().version(version);
        sim.msc().version(version);
        bob.switchOff();
        List<String> texts = List.of("one", "two ".repeat(60), "three");
        texts.forEach(text -> accepted(ada.send("+" + bob.number(), text)));
        awaitWaiting();
        bob.switchOn();
        assertThat(bob.awaitTexts(3)).isEqualTo(texts);
        assertThat(bob.inbox())
                .extracting(received -> ((Deliver) received.tpdu()).moreMessages())
                .containsExactly(true, true, true, false);
        assertThat(reportsOnBob()).hasSize(1);
    }

    @Test
    void waitsForMemoryAndTellsTheHlrOfSuccessWhileItsFlagIsSet() {
        bob.fillMemory();
        accepted(ada.send("+" + bob.number(), "room?"));
        awaitWaiting();
        assertThat(reportsOnBob())
                .extracting(MapRequest.ReportDeliveryStatus::viaMsc)
                .containsExactly(DeliveryStatus.MEMORY_FULL);
        bob.freeMemory();
        assertThat(bob.awaitTexts(1)).containsExactly("room?");
    }

    @Test
    void doesNotReportAgainWhenTheHlrListsUsAlready() {
        bob.switchOff();
        accepted(ada.send("+" + bob.number(), "later"));
        awaitWaiting();
        lab.node()
                .running()
                .find(MessagePath.class)
                .orElseThrow()
                .wake(Destination.mobile(bob.msisdn().orElseThrow()));
        await().atMost(PATIENCE)
                .until(() -> read(tx -> tx.queues().search(bob.number(), null, 1))
                                .get(0)
                                .attempts()
                                .size()
                        == 2);
        assertThat(reportsOnBob()).hasSize(1);
    }

    @Test
    void anAlertThatOvertakesTheHlrsAnswerIsNotLost() {
        bob.switchOff();
        sim.hlr().delay(Duration.ofMillis(700));
        accepted(ada.send("+" + bob.number(), "race"));
        awaitWaiting();
        bob.switchOn();
        assertThat(bob.awaitTexts(1)).containsExactly("race");
    }

    @Test
    void retriesWhenTheWaitingListIsFull() {
        sim.hlr().waitingListCapacity(0);
        bob.switchOff();
        accepted(ada.send("+" + bob.number(), "no alert"));
        await().atMost(PATIENCE).until(() -> reportsOnBob().size() >= 2);
        bob.switchOn();
        assertThat(bob.awaitTexts(1)).containsExactly("no alert");
    }

    @Test
    void triesTheAdditionalNode() {
        bob.servedBy(sim.msc(), sim.sgsn());
        bob.detachFrom(sim.msc());
        accepted(ada.send("+" + bob.number(), "by packet"));
        bob.awaitTexts(1);
        assertThat(bob.inbox()).extracting(Received::via).containsExactly(LabNetwork.SGSN);
        assertThat(reportsOnBob()).isEmpty();
    }

    @Test
    void aFaultAtTheFirstNodeIsRetriedWhateverTheSecondSays() {
        bob.servedBy(sim.msc(), sim.sgsn());
        bob.detachFrom(sim.sgsn());
        sim.msc().failNext(1, MapError.of(MapError.SYSTEM_FAILURE));
        accepted(ada.send("+" + bob.number(), "no alert needed"));
        assertThat(awaitRecords(1).get(0).attempts())
                .extracting(Attempt::cause)
                .containsExactly("system-failure", "delivered");
    }

    @Test
    void retriesATemporaryFailureAndKeepsEachCause() {
        bob.failNext(2, MapError.of(MapError.SUBSCRIBER_BUSY_FOR_MT_SMS));
        accepted(ada.send("+" + bob.number(), "third time"));
        assertThat(awaitRecords(1).get(0).attempts())
                .extracting(Attempt::cause)
                .containsExactly("subscriber-busy", "subscriber-busy", "delivered");
    }

    @Test
    void endsOnAPermanentFailureAndOnOneThatTheOperatorMadeSo() {
        bob.subscribed(false);
        accepted(ada.sendWithReport("+" + bob.number(), "nobody"));
        ada.awaitReports(1);
        bob.subscribed(true);
        bob.bar(true);
        accepted(ada.sendWithReport("+" + bob.number(), "barred"));
        assertThat(ada.awaitReports(2)).extracting(StatusReport::status).containsExactly(0x43, 0x43);
        assertThat(awaitRecords(2))
                .extracting(settled -> settled.outcome().cause())
                .containsExactly("call-barred", "unknown-subscriber");
    }

    @Test
    void expiresMessagesAnywhereInAWaitingQueue() {
        bob.switchOff();
        accepted(ada.submit(toBob(1, 0, Validity.seconds(2, false), "head")));
        accepted(ada.submit(toBob(2, 0, Validity.relative(Duration.ofMinutes(5)), "stays")));
        accepted(ada.submit(toBob(
                3,
                0,
                Validity.absolute(OffsetDateTime.now(ZoneOffset.ofHours(-3)).plusSeconds(2)),
                "tail")));
        assertThat(ada.awaitReports(2))
                .allMatch(report -> report.status() == 0x46)
                .extracting(StatusReport::reference)
                .containsExactlyInAnyOrder(1, 3);
        bob.switchOn();
        assertThat(bob.awaitTexts(1)).containsExactly("stays");
    }

    @Test
    void triesASingleShotMessageOnce() {
        bob.switchOff();
        accepted(ada.submit(toBob(1, 0, Validity.seconds(200, true), "now or never")));
        assertThat(awaitRecords(1).get(0).outcome()).isEqualTo(new Outcome(State.UNDELIVERABLE, "absent-subscriber"));
    }

    @Test
    void rejectsADuplicateOnlyWhenAskedTo() {
        Submit repeat = new Submit(
                true, false, false, 9, Address.parse("+" + bob.number()), 0, Validity.NONE, text("once"), null);
        bob.switchOff();
        accepted(ada.submit(repeat));
        refused(ada.submit(repeat), DeliveryFailure.EQUIPMENT_PROTOCOL_ERROR, FailureCause.DUPLICATE);
        awaitWaiting();
        bob.switchOn();
        awaitRecords(1);
        refused(ada.submit(repeat), DeliveryFailure.EQUIPMENT_PROTOCOL_ERROR, FailureCause.DUPLICATE);
        accepted(ada.submit(toBob(9, 0, Validity.NONE, "again")));
        assertThat(bob.awaitTexts(2)).containsExactly("once", "again");
    }

    @Test
    void replacesOnlyTheSameSendersMessageOfTheSameType() {
        bob.switchOff();
        accepted(ada.submit(toBob(1, 0x41, Validity.NONE, "old")));
        awaitWaiting();
        accepted(ada.submit(toBob(2, 0x42, Validity.NONE, "other type")));
        accepted(sim.handset("99911" + nextNumber++).submit(toBob(3, 0x41, Validity.NONE, "other sender")));
        accepted(ada.submit(toBob(4, 0x41, Validity.NONE, "new")));
        assertThat(ada.awaitReports(1).get(0)).matches(report -> report.reference() == 1 && report.status() == 0x02);
        bob.switchOn();
        assertThat(bob.awaitTexts(3)).containsExactly("other type", "other sender", "new");
    }

    private Command command(int type, int about) {
        return new Command(false, 100 + type, 0, type, about, Address.parse("+" + bob.number()), Octets.EMPTY);
    }

    @Test
    void obeysCommandsFromTheSenderAlone() {
        bob.switchOff();
        accepted(ada.submit(toBob(1, 0, Validity.NONE, "deleted")));
        accepted(ada.submit(toBob(2, 0, Validity.NONE, "quiet")));
        accepted(ada.submit(Submit.of(3, Address.parse("+" + bob.number()), text("loud"))));
        awaitWaiting();
        refused(
                sim.handset("99911" + nextNumber++).submit(command(Command.DELETE, 1)),
                DeliveryFailure.EQUIPMENT_PROTOCOL_ERROR,
                FailureCause.COMMAND_CANNOT_BE_ACTIONED);
        refused(ada.submit(command(9, 1)), DeliveryFailure.EQUIPMENT_PROTOCOL_ERROR, FailureCause.COMMAND_UNSUPPORTED);
        for (Command command : List.of(
                command(Command.ENQUIRE, 1),
                command(Command.DELETE, 1),
                command(Command.CANCEL_REPORT, 2),
                command(Command.ENABLE_REPORT, 3),
                command(Command.ENQUIRE, 77))) {
            accepted(ada.submit(command));
        }
        bob.switchOn();
        assertThat(bob.awaitTexts(2)).containsExactly("quiet", "loud");
        assertThat(ada.awaitReports(4))
                .extracting(report ->
                        report.reference() + " " + report.answersCommand() + " " + Integer.toHexString(report.status()))
                .containsExactly("1 true 22", "1 false 47", "77 true 49", "3 false 0");
    }

    @Test
    void aFullQueueRefusesItsOwnMessagesAndNobodyElses() {
        bob.switchOff();
        IntStream.range(0, 20).forEach(i -> accepted(ada.send("+" + bob.number(), "m" + i)));
        refused(ada.send("+" + bob.number(), "too many"), DeliveryFailure.SC_CONGESTION, FailureCause.SC_BUSY);
        accepted(ada.send("+" + ada.number(), "note"));
        assertThat(ada.awaitTexts(1)).containsExactly("note");
        bob.switchOn();
        assertThat(bob.awaitTexts(20))
                .isEqualTo(IntStream.range(0, 20).mapToObj(i -> "m" + i).toList());
    }

    @Test
    void withNoLinkAMessageWaitsAndUsesUpNoAttempt() {
        MessagePath path = lab.node().running().find(MessagePath.class).orElseThrow();
        sim.stp().cut("node-1");
        await().atMost(PATIENCE).until(() -> !lab.node().running().notReady().isEmpty());
        Message message = path.draft(
                        new Origin(Origin.SERVICE, "test"),
                        Address.name("Pay€Now"),
                        Address.parse("+" + bob.number()),
                        path.text("ç".repeat(100)))
                .withAttribute(Message.SINGLE_SHOT, "true");
        CompletableFuture.supplyAsync(
                        () -> path.submit(message), lab.node().running().events())
                .join()
                .toCompletableFuture()
                .join();
        Queued waiting = await().atMost(PATIENCE)
                .until(
                        () -> read(tx -> tx.queues().find(message.id())).orElseThrow(),
                        entry -> !entry.attempts().isEmpty());
        assertThat(waiting.failures()).isZero();
        sim.stp().restore("node-1");
        assertThat(bob.awaitTexts(1)).containsExactly("ç".repeat(100));
        assertThat(((Deliver) bob.inbox().get(0).tpdu()).originator()).isEqualTo(Address.name("Pay€Now"));
    }
}
