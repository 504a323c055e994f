package org.signalbox.tools.e2e.sip;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;
import org.signalbox.tools.cli.Main;

class SipDemoIT {
    @Test
    void showsAMessageItsReplyAPrivateAliasAndACall() {
        StringWriter out = new StringWriter();
        String[] arguments = {"demo", "sip"};

        int status = Main.commandLine(arguments)
                .setOut(new PrintWriter(out))
                .setErr(new PrintWriter(out))
                .execute(arguments);

        assertThat(status).as(out::toString).isZero();
        assertThat(out.toString())
                .containsSubsequence(
                        "202 Accepted",
                        "#PB+9991900001*sip:ada@example.org",
                        "unstructuredSS-Notify",
                        "mt-ForwardSM",
                        "sip:ada@example.org gets a SIP MESSAGE from sip:+99911000031@",
                        "sip:bob_~42@example.net gets a SIP MESSAGE from sip:+99911000032@",
                        "302 Moved Temporarily, to sip:ada@example.org",
                        "Done.");
    }
}
