package org.signalbox.tools.sim.script;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.signalbox.ra.api.adaptor.StartException;
import org.signalbox.ra.api.settings.Endpoint;
import org.signalbox.testing.Peers;
import org.signalbox.tools.sim.BareNode;
import org.signalbox.tools.sim.LabNetwork;
import org.signalbox.tools.sim.Simulator;
import org.signalbox.tools.sim.SimulatorException;
import org.signalbox.tools.sim.Topology;

@Timeout(120)
class ShellTest {
    private static Simulator sim;
    private static BareNode node;

    private final StringWriter out = new StringWriter();
    private final Shell shell = new Shell(sim, new PrintWriter(out));

    @BeforeAll
    static void start() throws StartException {
        Endpoint stp = BareNode.freeEndpoint();
        Endpoint asp = BareNode.freeEndpoint();
        sim = Simulator.start(Topology.of(stp, asp));
        node = new BareNode(stp, asp, LabNetwork.NODE_POINT_CODE, LabNetwork.NODE);
        sim.awaitLinks();
        node.awaitReady();
    }

    @AfterAll
    static void stop() {
        node.close();
        sim.close();
    }

    @Test
    void aScriptSendsAndExpects() {
        run(
                "# A comment",
                "",
                "send 99911000011 +99911000012 Room #1, \"ok\"?",
                "expect 99911000012 #1",
                "expect-nothing within 0s 99911000012",
                "fill 99911000012",
                "try send 99911000011 99911000012 Again",
                "expect-answer refused",
                "ussd 99911000011 *141*0#",
                "quit",
                "send 99931000001 1 Never");
        assertThat(out.toString().lines())
                .containsExactly(
                        "accepted",
                        "99911000012 has from +99911000011: Room #1, \"ok\"?",
                        "refused: system-failure",
                        "You dialled *141*0#");
    }

    @Test
    void aMessageMeetsOnlyOneExpectation() {
        assertThatThrownBy(() -> run(
                        "send 99911000021 99911000022 Once",
                        "expect 99911000022 Once",
                        "expect within 50ms 99911000022 Once"))
                .hasMessageStartingWith("test.sim:3: 99911000022 did not receive \"Once\" within 50 ms");
    }

    @Test
    void aRefusalEndsAScript() {
        assertThatThrownBy(() -> run("off 99911000032", "send 99911000031 99911000032 Hi"))
                .hasMessage("test.sim:2: refused: system-failure");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "sned 1 2 3 | there is no command \"sned\"; help lists them",
                "send 99911000041 99911000042 | TEXT is missing. Usage: send FROM TO TEXT",
                "off 12345 | WHO is \"12345\": expected a number in 99911xxxxxx",
                "off 99911000041 now | \"now\" is more than the command takes",
                "version hlr 4 | the version is \"4\": expected a number from 1 to 3",
                "version vlr 2 | PEER is \"vlr\": expected one of hlr, msc",
                "sleep 5 | TIME is \"5\": expected a time such as",
                "cut node-9 | LINK is \"node-9\": expected one of the links node-1"
            })
    void aWrongLineIsNamedBeforeAnythingRuns(String line, String complaint) {
        assertThatThrownBy(() -> run("off 99911000041", line))
                .isInstanceOf(SimulatorException.class)
                .hasMessageStartingWith("test.sim:2: " + complaint);
        assertThat(sim.handset("99911000041").isOn()).isTrue();
    }

    @Test
    void thePromptGoesOnAfterAMistakeAndKeepsControlCharactersOffTheTerminal() {
        assertThat(shell.execute("fill")).isTrue();
        sim.handset("99911000051").send("99911000052", "\u001b[2J✓").join();
        shell.execute("inbox 99911000052");
        assertThat(shell.execute("quit")).isFalse();
        assertThat(out.toString().lines())
                .containsExactly("WHO is missing. Usage: fill WHO", "from +99911000051: \\u001b[2J✓");
    }

    @Test
    void theManualHasEveryCommand() throws IOException {
        shell.execute("help");
        String manual =
                Files.readString(Peers.root().resolve("docs/simulator.md")).replace("\\|", "|");
        assertThat(out.toString().lines().takeWhile(line -> !line.isEmpty()))
                .isNotEmpty()
                .allMatch(line -> manual.contains("`" + line.substring(0, 34).strip() + "`"));
    }

    private void run(String... lines) {
        shell.compile("test.sim", List.of(lines)).run();
    }
}
