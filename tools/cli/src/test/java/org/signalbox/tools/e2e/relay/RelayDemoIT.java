package org.signalbox.tools.e2e.relay;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;
import org.signalbox.tools.cli.Main;

class RelayDemoIT {
    @Test
    void showsDeliveryABlockForwardingAndStatements() {
        StringWriter out = new StringWriter();
        String[] arguments = {"demo", "relay"};
        int status = Main.commandLine(arguments)
                .setOut(new PrintWriter(out))
                .setErr(new PrintWriter(out))
                .execute(arguments);
        assertThat(status).as(out::toString).isZero();
        assertThat(out.toString())
                .containsSubsequence(
                        "99921000001 shows, from +99911000011: Hello over there",
                        "Partner",
                        "is told: rejected",
                        "99911000004 shows, from +99911000012: Follow me",
                        "The statements agree: 3 sent and 1 received.");
    }
}
