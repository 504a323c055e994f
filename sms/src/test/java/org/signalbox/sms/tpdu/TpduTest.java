package org.signalbox.sms.tpdu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.signalbox.sms.Address;
import org.signalbox.sms.Octets;
import org.signalbox.sms.text.Gsm7;
import org.signalbox.sms.text.Texts;
import org.signalbox.sms.text.UserData;

class TpduTest {
    private static final Instant NOW = Instant.parse("2026-03-01T12:00:00Z");

    @Provide
    Arbitrary<UserData> userData() {
        return Combinators.combine(
                        Arbitraries.integers().between(0, 255),
                        Arbitraries.of(
                                Octets.EMPTY,
                                Octets.parse("050003010201"),
                                Octets.parse("03250101"),
                                Octets.parse("00")),
                        Arbitraries.bytes().array(byte[].class).ofMaxSize(134))
                .as(UserData::of);
    }

    @Provide
    Arbitrary<Address> addresses() {
        return Arbitraries.oneOf(
                Combinators.combine(
                                Arbitraries.of(0, 1, 2, 3, 4, 6),
                                Arbitraries.integers().between(0, 15),
                                Arbitraries.strings().withChars(Address.SYMBOLS).ofMaxLength(20))
                        .as(Address::new),
                Arbitraries.strings()
                        .withChars("Pay€@ Ç")
                        .ofMaxLength(11)
                        .filter(name -> Gsm7.septets(name).length <= 11)
                        .map(Address::name));
    }

    @Property(seed = "23040")
    void aSubmitReadsBack(
            @ForAll("addresses") Address to,
            @ForAll("userData") UserData data,
            @ForAll boolean flag,
            @ForAll boolean relayed,
            @ForAll @IntRange(max = 255) int octet)
            throws TpduException {
        Submit submit = new Submit(
                flag,
                !flag,
                flag,
                octet,
                to,
                255 - octet,
                Validity.relative(Duration.ofHours(octet)),
                data,
                relayed ? Octets.parse("0600") : null);
        assertThat(Tpdu.decodeToCentre(submit.encode())).isEqualTo(submit);
    }

    @Property(seed = "23041")
    void aDeliverAndAReportReadBack(
            @ForAll("addresses") Address from,
            @ForAll("userData") UserData data,
            @ForAll boolean flag,
            @ForAll @IntRange(min = -48, max = 56) int quarters)
            throws TpduException {
        OffsetDateTime time = NOW.atOffset(ZoneOffset.ofTotalSeconds(quarters * 900));
        for (Tpdu tpdu : List.of(
                new Deliver(flag, !flag, flag, !flag, from, 0x41, time, data, flag ? Octets.EMPTY : null),
                new StatusReport(flag, !flag, 9, from, time, time.plusDays(1), 0x46))) {
            assertThat(Tpdu.decodeFromCentre(tpdu.encode())).isEqualTo(tpdu);
        }
    }

    @Property(seed = "23042", tries = 5000)
    void damagedBytesAreReadOrRefusedWithACause(@ForAll("userData") UserData data, @ForAll Random random) {
        byte[] bytes = new Submit(
                        false, true, false, 1, Address.parse("+99911000002"), 0, Validity.seconds(9, false), data, null)
                .encode()
                .toArray();
        for (int i = random.nextInt(4); i >= 0; i--) {
            bytes[random.nextInt(Math.min(22, bytes.length))] = (byte) random.nextInt();
        }
        Octets damaged =
                Octets.of(Arrays.copyOf(bytes, random.nextBoolean() ? bytes.length : random.nextInt(bytes.length)));
        for (boolean toCentre : List.of(true, false)) {
            try {
                Tpdu tpdu = toCentre ? Tpdu.decodeToCentre(damaged) : Tpdu.decodeFromCentre(damaged);
                if (tpdu instanceof Submit submit) {
                    submit.validity().end(NOW);
                    Texts.read(List.of(submit.userData()));
                }
                assertThat(tpdu.encode().size()).isLessThanOrEqualTo(damaged.size() + 1);
            } catch (TpduException e) {
                assertThat(e.failureCause()).isGreaterThanOrEqualTo(0x80);
            }
        }
    }

    @Test
    void writesKnownBytes() {
        assertThat(Submit.of(
                                5,
                                Address.parse("+99911000002"),
                                Texts.compose("hellohello", 0).get(0))
                        .encode())
                .hasToString("01050b919919010000f200000ae8329bfd4697d9ec37");
        assertThat(Deliver.of(
                                Address.name("Pay€Now"),
                                OffsetDateTime.parse("2026-03-01T08:30:00-03:30"),
                                Texts.compose("", 0).get(0))
                        .encode())
                .hasToString("040ed0d0707e5376beef00006230108003004900");
    }

    @Test
    void aCommandReadsBack() throws TpduException {
        Command command = new Command(true, 4, 0, Command.DELETE, 3, Address.dialled("5000"), Octets.parse("01"));
        assertThat(Tpdu.decodeToCentre(command.encode())).isEqualTo(command);
    }

    @Test
    void userDataShorterThanItsLengthIsRefused() {
        assertThatThrownBy(() -> Tpdu.decodeToCentre(Octets.parse("01050b919919010000f200000ae832")))
                .hasMessage("the TPDU ends inside TP-UD");
    }

    @ParameterizedTest
    @CsvSource({
        "2, 00, PT5M",
        "2, 8f, PT12H",
        "2, 90, PT12H30M",
        "2, a7, PT24H",
        "2, a8, P2D",
        "2, c4, P30D",
        "2, c5, P35D",
        "2, ff, P441D",
        "3, 62301051000080, PT1H",
        "1, 01a70000000000, PT24H",
        "1, 421e0000000000, PT30S",
        "1, 03103254000000, PT1H23M45S",
        "1, 82001e00000000, PT30S"
    })
    void readsEveryFormatOfValidity(int format, String field, Duration period) throws TpduException {
        assertThat(new Validity(format, Octets.parse(field)).end(NOW)).contains(NOW.plus(period));
    }

    @ParameterizedTest
    @CsvSource({"1, 02000000000000", "1, 07000000000000", "3, 62311051000000", "1, ffffffffffffff"})
    void refusesAReservedValidity(int format, String field) {
        assertThatThrownBy(() -> new Validity(format, Octets.parse(field)).end(NOW))
                .isInstanceOfSatisfying(
                        TpduException.class,
                        e -> assertThat(e.failureCause()).isEqualTo(FailureCause.VALIDITY_NOT_SUPPORTED));
    }
}
