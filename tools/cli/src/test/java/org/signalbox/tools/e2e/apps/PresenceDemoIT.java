package org.signalbox.tools.e2e.apps;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;
import org.signalbox.tools.cli.Main;

class PresenceDemoIT {
    @Test
    void showsBindingDeliveryOnlineAReplyAndTheHandset() {
        StringWriter out = new StringWriter();
        String[] arguments = {"demo", "presence"};
        int status = Main.commandLine(arguments)
                .setOut(new PrintWriter(out))
                .setErr(new PrintWriter(out))
                .execute(arguments);
        assertThat(status).as(out::toString).isZero();
        assertThat(out.toString())
                .containsSubsequence(
                        "The service gets, from +99911000018 for +99911000017: Lunch at one?",
                        "99911000018 shows, from +99911000017: Yes, see you there",
                        "99911000017 shows, from +99911000018: I am outside",
                        "only to your phone",
                        "is refused",
                        "Done.");
    }
}
