package org.signalbox.ra.ss7.map;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class OverloadTest {
    private long now;
    private final Overload overload = new Overload(() -> now);

    @Test
    void takesABurstButKeepsTheQueueShortWhileThePressureLasts() {
        assertThat(overload.refuses(Overload.BURST - 1)).isFalse();
        assertThat(overload.refuses(Overload.BURST)).isTrue();
        for (int i = 0; i < 5; i++) {
            now += Overload.RECOVERY.toNanos() - 1;
            assertThat(overload.refuses(Overload.SUSTAINED - 1)).isFalse();
            assertThat(overload.refuses(Overload.SUSTAINED)).isTrue();
        }
        now += Overload.RECOVERY.toNanos();
        assertThat(overload.refuses(Overload.BURST - 1)).isFalse();
    }
}
