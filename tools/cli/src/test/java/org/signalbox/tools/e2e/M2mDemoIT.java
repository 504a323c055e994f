package org.signalbox.tools.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class M2mDemoIT {
    @Test
    void showsPairingBothDirectionsAStrangerAndUnpairing() {
        assertThat(Cli.run("demo", "m2m").success())
                .containsSubsequence(
                        "001019000000002 shows, from 7000: Paired with +99911000031",
                        "processUnstructuredSS-Request",
                        "001019000000002 shows, from +99911000031: heat 21",
                        "99911000031 shows, from 7002: Heating to 21 C",
                        "99911000032 sends to 7002: refused: invalid-sme-address",
                        "Unpaired from 7002.",
                        "Done.");
    }
}
