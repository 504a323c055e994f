package org.signalbox.sbb.missedcall;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.signalbox.ra.api.isup.Call;
import org.signalbox.sms.Address;
import org.signalbox.sms.Msisdn;
import org.signalbox.sms.NumberPattern;
import org.signalbox.sms.NumberingPlan;
import org.signalbox.testing.TestContext;

class DiversionsTest {
    private static final Diversions LAB = new Diversions(TestSettings.LAB, TestContext.LAB.numbering());
    private static final Address CALLER = new Address(Address.NATIONAL, 1, "31000001");
    private static final Diversions.Missed MISSED = new Diversions.Missed(new Msisdn("99911000001"), "+99931000001");

    private static Call call(String called, Address redirecting, Address original) {
        return new Call(Instant.EPOCH, called, CALLER, redirecting, original, Call.Reason.NOT_REACHABLE);
    }

    @Test
    void theRedirectingNumberComesBeforeTheOriginalAndThatBeforeTheDigits() {
        Address subscriber = new Address(Address.NATIONAL, 1, "11000001");
        assertThat(LAB.read(call("47000111000003", subscriber, Address.parse("+99911000002"))))
                .isEqualTo(MISSED);
        assertThat(LAB.read(call("47000111000003", null, subscriber))).isEqualTo(MISSED);
        assertThat(LAB.read(call("470001", Address.parse("+99931000002"), subscriber)))
                .isEqualTo(new Diversions.Ignored("not-our-subscriber"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "47000111000001",
                "470001011000001",
                "47000199911000001",
                "4700010099911000001",
                "99947000111000001",
                "047000111000001"
            })
    void digitsAreAwaitedUntilTheyNameTheSubscriber(String called) {
        IntStream.range(0, called.length())
                .filter(length -> length > 3)
                .forEach(length -> assertThat(LAB.wantsDigits(call(called.substring(0, length), null, null)))
                        .as("after " + length)
                        .isTrue());
        assertThat(LAB.wantsDigits(call(called, null, null))).isFalse();
        assertThat(LAB.read(call(called, null, null))).isEqualTo(MISSED);
    }

    @Test
    void aNumberThatCouldGoOnIsNotTakenEarly() {
        Diversions open = new Diversions(
                TestSettings.LAB, new NumberingPlan("999", "0", "00", 6, List.of(new NumberPattern("99911*"))));
        assertThat(open.wantsDigits(call("47000111000001", null, null))).isTrue();
    }

    @Test
    void callsThatDoNotCountAreNotHeld() {
        Address subscriber = Address.parse("+99911000001");
        Map.of(
                        call("555555", subscriber, null),
                        "not-a-service-number",
                        new Call(Instant.EPOCH, "470001", null, null, null, Call.Reason.NOT_REACHABLE),
                        "no-caller",
                        new Call(Instant.EPOCH, "470001", CALLER, subscriber, null, Call.Reason.BUSY),
                        "other-reason")
                .forEach((call, why) -> {
                    assertThat(LAB.read(call)).isEqualTo(new Diversions.Ignored(why));
                    assertThat(LAB.wantsDigits(call)).isFalse();
                });
    }
}
