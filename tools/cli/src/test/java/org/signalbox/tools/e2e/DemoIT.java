package org.signalbox.tools.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.signalbox.tools.cli.Main;

@Timeout(300)
class DemoIT {
    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    @Test
    void showsADeliveryAndThenOneThatWaits() {
        assertThat(run("demo")).as(err::toString).isZero();
        assertThat(out.toString())
                .containsSubsequence(
                        "1. A delivery",
                        "99911000012 shows, from +99911000011: Hello from Signalbox",
                        "mo-ForwardSM",
                        "sendRoutingInfoForSM",
                        "mt-ForwardSM",
                        "2. A handset that is switched off",
                        "99911000012 shows, from +99911000011: Call me when you land",
                        "mo-ForwardSM",
                        "mt-ForwardSM",
                        "absentSubscriber",
                        "reportSM-DeliveryStatus",
                        "alertServiceCentre",
                        "mt-ForwardSM",
                        "Done.");
    }

    @Test
    void anUnknownSceneIsAnsweredWithTheKnownOnes() {
        assertThat(run("demo", "nonsense")).isEqualTo(2);
        assertThat(err.toString()).startsWith("There is no scene nonsense. The scenes are: delivery");
    }

    private int run(String... arguments) {
        return Main.commandLine(arguments)
                .setOut(new PrintWriter(out))
                .setErr(new PrintWriter(err))
                .execute(arguments);
    }
}
