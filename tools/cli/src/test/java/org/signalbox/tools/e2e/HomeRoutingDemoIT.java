package org.signalbox.tools.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;
import org.signalbox.tools.cli.Main;

class HomeRoutingDemoIT {
    @Test
    void showsHidingARefusalAFilterAndForwarding() {
        StringWriter out = new StringWriter();
        String[] arguments = {"demo", "home-routing"};
        int status = Main.commandLine(arguments)
                .setOut(new PrintWriter(out))
                .setErr(new PrintWriter(out))
                .execute(arguments);
        assertThat(status).as(out::toString).isZero();
        assertThat(out.toString())
                .containsSubsequence(
                        "is told IMSI 001018",
                        "sendRoutingInfoForSM",
                        "mt-ForwardSM",
                        "refused: system-failure",
                        "99911000005 shows, from +99931000001: Greetings",
                        "99911000004 shows, from +99931000001: Greetings",
                        "Done.");
    }
}
