package org.signalbox.ra.ss7.map;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.signalbox.ra.api.map.SccpParty;
import org.signalbox.sms.Msisdn;

class SilencesTest {
    private static final SccpParty DEAD = hlr("99931000001");
    private static final SccpParty LOSSY = hlr("99911000001");
    private static final SccpParty SELDOM_USED = hlr("99921000001");

    private final Silences silences = new Silences();

    @Test
    void onlyAPeerWithManyUnansweredDialogsAndNoAnswerForAWholePeriodIsSilent() {
        review();
        assertThat(silences.isSilent(DEAD)).isFalse();

        silences.onHeard(hlr("99911009999"));
        review();
        assertThat(Stream.of(hlr("99931009999"), LOSSY, SELDOM_USED).map(silences::isSilent))
                .containsExactly(true, false, false);

        silences.onHeard(DEAD);
        review();
        assertThat(Stream.of(DEAD, LOSSY).map(silences::isSilent)).containsExactly(false, true);

        silences.forget();
        assertThat(silences.isSilent(LOSSY)).isFalse();
    }

    private void review() {
        silences.review(Stream.concat(
                Stream.of(SELDOM_USED),
                Stream.of(DEAD, LOSSY)
                        .flatMap(peer -> Collections.nCopies(Silences.FEWEST_UNANSWERED, peer).stream())));
    }

    private static SccpParty hlr(String number) {
        return SccpParty.hlrOf(new Msisdn(number));
    }
}
