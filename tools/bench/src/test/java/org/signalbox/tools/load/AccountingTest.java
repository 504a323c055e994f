package org.signalbox.tools.load;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.signalbox.ra.api.settings.Endpoint;
import org.signalbox.sms.Octets;
import org.signalbox.sms.tpdu.Submit;
import org.signalbox.sms.tpdu.Tpdu;
import org.signalbox.tools.sim.Topology;

/** The generator notices each way in which an SMSC can fail a message. */
class AccountingTest {
    private static final long RECIPIENT = 99_911_000_012L;
    private static final long KEY = Subscribers.keyOf(RECIPIENT);

    private final Books books = new Books(Plan.closedLoop("mo,smpp", Duration.ofSeconds(1)));
    private final Flights flights =
            new Flights(books, System.nanoTime() + Duration.ofHours(1).toNanos());

    @Test
    void aDeliveryMayOvertakeItsAcknowledgement() {
        Flight flight = offer(0, Traffic.MO);
        flights.delivered(0, KEY);
        assertThat(flights.slotsHeld()).isOne();
        flights.accepted(flight);
        assertThat(flights.slotsHeld()).isZero();
        flights.close();
        assertThat(books.balance()).isTrue();
        assertThat(books.rate()).isEqualTo(1);
    }

    @Test
    void whatNeverComesIsMissing() {
        offer(0, Traffic.MO);
        flights.accepted(offer(1, Traffic.MO));
        flights.accepted(offer(2, Traffic.SMPP));
        flights.delivered(2, KEY);
        flights.close();
        assertThat(List.of(
                        books.of(Traffic.MO).unanswered,
                        books.of(Traffic.MO).undelivered,
                        books.of(Traffic.SMPP).unreceipted))
                .containsOnly(1L);
        assertThat(books.balance()).isFalse();
    }

    @Test
    void aWrongRecipientARepeatAndADeliveryAfterARefusalAreFaults() {
        flights.accepted(offer(0, Traffic.MO));
        flights.delivered(0, KEY + 1);
        flights.delivered(0, KEY);
        flights.delivered(0, KEY);
        flights.refused(offer(1, Traffic.MO), "busy");
        flights.delivered(1, KEY);
        assertThat(Stream.of(Books.Remark.MISDELIVERED, Books.Remark.DUPLICATE, Books.Remark.REFUSED_YET_DELIVERED)
                        .map(books::count))
                .containsOnly(1L);
        assertThat(books.delivered()).isOne();
        assertThat(books.balance()).isFalse();
    }

    @Test
    void aTextIsKnownOnlyIfItIsWholeAndOfThisRun() throws Exception {
        Texts texts = new Texts(0xCAFE);
        Flight flight = offer(0x1234ABC, Traffic.MO);
        Submit submit = (Submit) Tpdu.decodeToCentre(Octets.of(texts.submit(flight)));
        assertThat(org.signalbox.sms.text.Texts.read(List.of(submit.userData())))
                .get()
                .asString()
                .startsWith("0000cafe01234abc This is");

        byte[] tpdu = texts.deliver(flight);
        assertThat(texts.serialIn(tpdu)).isEqualTo(flight.serial);
        assertThat(new Texts(1).serialIn(tpdu)).isEqualTo(Texts.NOT_OURS);
        tpdu[tpdu.length - 2] ^= 1;
        assertThat(texts.serialIn(tpdu)).isEqualTo(Texts.ALTERED);
    }

    @Test
    void aFixedRateCountsFromWhenEachMessageWasDue() {
        List<Flight> sent = new ArrayList<>();
        Network network = Network.lab(
                Topology.of(Endpoint.parse("127.0.0.1:1"), Endpoint.parse("127.0.0.1:2")),
                new Subscribers(RECIPIENT, 10, 1));
        Run run = new Run(Plan.closedLoop("mo", Duration.ofSeconds(2)).atRate(10), network, sent::add);
        run.offer(System.nanoTime() + Duration.ofMinutes(1).toNanos());
        assertThat(sent).hasSize(20);
        assertThat(Duration.ofNanos(sent.get(19).due - sent.get(0).due)).isEqualTo(Duration.ofMillis(1900));
    }

    private Flight offer(int serial, Traffic kind) {
        Flight flight = new Flight(serial, kind, RECIPIENT - 1, RECIPIENT, System.nanoTime(), 0);
        flights.offered(flight);
        return flight;
    }
}
