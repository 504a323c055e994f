package org.signalbox.tools.trace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.signalbox.tools.trace.Traffic.ALICE;
import static org.signalbox.tools.trace.Traffic.BOB;
import static org.signalbox.tools.trace.Traffic.CENTRE;
import static org.signalbox.tools.trace.Traffic.HLR;
import static org.signalbox.tools.trace.Traffic.MSC;
import static org.signalbox.tools.trace.Traffic.NOON;
import static org.signalbox.tools.trace.Traffic.begin;
import static org.signalbox.tools.trace.Traffic.ber;
import static org.signalbox.tools.trace.Traffic.context;
import static org.signalbox.tools.trace.Traffic.contextName;
import static org.signalbox.tools.trace.Traffic.delivery;
import static org.signalbox.tools.trace.Traffic.end;
import static org.signalbox.tools.trace.Traffic.error;
import static org.signalbox.tools.trace.Traffic.imsiOf;
import static org.signalbox.tools.trace.Traffic.invoke;
import static org.signalbox.tools.trace.Traffic.number;
import static org.signalbox.tools.trace.Traffic.portion;
import static org.signalbox.tools.trace.Traffic.question;
import static org.signalbox.tools.trace.Traffic.result;
import static org.signalbox.tools.trace.Traffic.routing;
import static org.signalbox.tools.trace.Traffic.text;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.signalbox.sms.Address;
import org.signalbox.sms.Octets;
import org.signalbox.sms.text.UserData;
import org.signalbox.sms.text.UssdString;
import org.signalbox.sms.tpdu.Deliver;
import org.signalbox.testing.Tshark;
import org.signalbox.tools.trace.story.Story;
import org.signalbox.tools.trace.view.Html;
import org.signalbox.tools.trace.view.JsonLines;
import org.signalbox.tools.trace.view.Ladder;
import org.signalbox.tools.trace.view.Style;

class ViewsTest {
    private static final String HOSTILE = "secret\033[2J\u009b\u202e\n<script>&\"";

    @TempDir
    Path folder;

    private static Traffic mixed() {
        return new Traffic()
                .message(ALICE, BOB, "hello")
                .pause(Duration.ofMinutes(1))
                .mo(ALICE, "99911000103", text("x"))
                .ask(CENTRE, HLR, context(20, 3), question("99911000103"), error(1, 1));
    }

    @Test
    void aLadderHasAColumnForEachNameAndAnArrowForEachMessage() {
        assertThat(Traced.piped(mixed().take(), "--ladder", "--errors", "--name", "99910000006=HLR")
                        .out())
                .isEqualTo("""
                Story 2  2030-01-01T00:01:00.006Z  99911000101>99911000103  error: unknownSubscriber
                                 99910000008           99910000001                   HLR
                                                                                     99910000006
                      +0.000 ms  |- mo-ForwardSM v3 -->|                             |  msisdn=99911000101 SMS-SUBMIT to +99911000103
                      +1.000 ms  |<----------- result -|                             |
                      +2.000 ms  |                     |- sendRoutingInfoForSM v3 -->|  msisdn=99911000103
                      +3.000 ms  |                     |<-------- unknownSubscriber -|

                """);
    }

    @ParameterizedTest
    @CsvSource({
        "--errors,1",
        "--op=SRI-SM,2",
        "--op=44,1",
        "--gt=99910000008,3",
        "--msisdn=011000102,3",
        "--msisdn=99911000101,5",
        "--msisdn=99921000102,0",
        "--imsi=001019911000102,3",
        "--since=2030-01-01T00:01,2",
        "--until=2030-01-01T01:01:00+01:00,3",
        "--until=2030-01-01,0"
    })
    void filtersSelectDialogs(String filter, int dialogs) {
        assertThat(Traced.piped(mixed().take(), filter).out().lines()).hasSize(dialogs);
        assertThat(Traced.piped(mixed().take(), filter, "--stats").out()).startsWith("Dialogs: " + dialogs + " ");
    }

    @ParameterizedTest
    @CsvSource({
        "--op=nonsense,expected a MAP operation",
        "--msisdn=bob,digits",
        "--since=noon,expected a date",
        "--timeout=5,30s",
        "--point-codes=x,japan",
        "--html --json,exclusive"
    })
    void badOptionsSayWhatIsExpected(String arguments, String message) {
        assertThatThrownBy(() -> Traced.options(arguments.split(" "))).hasMessageContaining(message);
    }

    @Test
    void writeSavesJustTheMatchingFrames() throws IOException {
        Path capture = mixed().save(folder);
        Path written = folder.resolve("written.pcapng");
        assertThat(Traced.of(capture, "--msisdn", BOB, "--write", written.toString())
                        .err())
                .contains("Wrote 6 frames");
        String[] fields = {"frame.time_epoch", "frame.len", "_ws.col.Info"};
        assertThat(Tshark.fields(written, "gsm_map", fields))
                .hasSize(6)
                .isEqualTo(Tshark.fields(capture, "frame.number <= 6", fields));
        byte[] fromFile = Files.readAllBytes(written);
        Traced.piped(Files.readAllBytes(capture), "--msisdn", BOB, "--write", written.toString());
        assertThat(written).hasBinaryContent(fromFile);
        assertThat(folder.toFile().list()).hasSize(2);
    }

    @Test
    void statisticsHavePercentilesAndErrorsForEachPeer() {
        Traffic traffic = new Traffic();
        for (int i = 1; i <= 100; i++) {
            traffic.send(CENTRE, HLR, begin(i, context(20, 3), question(BOB)))
                    .pause(Duration.ofMillis(i - 1))
                    .send(HLR, CENTRE, end(i, i % 10 == 0 ? error(1, 6) : routing("001011", MSC)));
        }
        String stats = Traced.piped(
                        traffic.send(CENTRE, new Traffic.Node(BOB, 6, 200), begin(0, context(20, 3), question(BOB)))
                                .take(),
                        "--stats")
                .out();
        assertThat(stats)
                .containsPattern("99910000006 +100 +10 +0 +50\\.\\d+ +90\\.\\d+ +99\\.\\d+ +100.000")
                .containsPattern("pc 200 +1 +0 +1 ")
                .containsPattern("absentSubscriberSM +10");
    }

    @ParameterizedTest
    @ValueSource(strings = {"--timeout=1m", "--ladder", "--html", "--json"})
    void textIsHiddenUnlessAskedForAndThenHarmless(String view) {
        UssdString ussd = UssdString.of("*100*" + HOSTILE);
        byte[] capture = new Traffic()
                .message(ALICE, BOB, HOSTILE)
                .ask(
                        CENTRE,
                        MSC,
                        context(25, 3),
                        delivery(
                                1,
                                44,
                                imsiOf(BOB),
                                Deliver.of(
                                        Address.name("<b>\r\n"),
                                        NOON,
                                        UserData.of(4, Octets.EMPTY, Wire.hex("c0ffee")))),
                        result(1))
                .ask(
                        MSC,
                        CENTRE,
                        context(19, 2),
                        invoke(
                                1,
                                59,
                                ber(4, Wire.u8(ussd.dcs())),
                                ber(4, ussd.octets().toArray())),
                        result(1))
                .take();
        String hidden = Traced.piped(capture, view).out();
        String shown = Traced.piped(capture, view, "--show-text").out();
        assertThat(hidden).doesNotContain("secret", "c0ffee", "*100*", "00730065");
        assertThat(shown).contains("*100*secret");
        assertThat(hidden + shown).doesNotContainPattern("[\\p{Cc}\\p{Cf}&&[^\\n]]");
        if (view.equals("--html")) {
            assertThat(shown)
                    .contains("&lt;script&gt;&amp;&quot;")
                    .doesNotContain("<script", "<b>", "http:", "https:", "src=")
                    .endsWith("</html>\n");
        }
        if (view.equals("--json")) {
            assertThat(Traced.piped(capture, view, "--show-text").json().get(0).findValuesAsText("text"))
                    .containsExactly(HOSTILE);
        }
    }

    @Test
    void parametersReadAsInTshark() throws IOException {
        byte[] open = ber(
                0xBE,
                ber(
                        0x28,
                        Wire.hex("060704000001010101"),
                        ber(0xA0, ber(0xA0, ber(0x80, Wire.hex("96"), Wire.bcd(imsiOf(BOB), 'f'))))));
        Path capture = new Traffic()
                .message(ALICE, BOB, "hello")
                .ask(
                        CENTRE,
                        HLR,
                        context(20, 3),
                        invoke(1, 47, number(4, BOB), number(4, CENTRE.title()), Wire.hex("0a0101 800101")),
                        result(1))
                .ask(HLR, CENTRE, context(20, 3), invoke(1, 63, Wire.hex("03020260")), result(1))
                .mt(ALICE, BOB, text("full"), error(1, 32, Wire.hex("3003 0a0100")))
                .ask(
                        MSC,
                        CENTRE,
                        portion(ber(0x60, contextName(19, 2), open)),
                        invoke(
                                1,
                                59,
                                Wire.hex("04010f"),
                                ber(4, UssdString.of("*100#").octets().toArray())),
                        result(1))
                .save(folder);
        String theirs = String.join("\n", Tshark.run(List.of("-r", capture.toString(), "-V")));
        assertThat(theirs)
                .doesNotContain("Malformed")
                .contains(
                        "SMS text: hello",
                        "sm-DeliveryOutcome: absentSubscriber",
                        "absentSubscriberDiagnosticSM: 1",
                        "mnrf-Set: True",
                        "mcef-Set: True",
                        "sm-EnumeratedDeliveryFailureCause: memoryCapacityExceeded",
                        "USSD String: *100#");
        Traced traced = Traced.of(capture, "--json", "--show-text");
        assertThat(traced.out().replace("\"", ""))
                .contains(
                        "text:hello",
                        "sm-DeliveryOutcome:absentSubscriber",
                        "absentSubscriberDiagnosticSM:imsiDetached",
                        "mw-Status:mnrf-Set,mcef-Set",
                        "sm-EnumeratedDeliveryFailureCause:memoryCapacityExceeded",
                        "text:*100#",
                        "networkNode-Number:99910000008",
                        "TP-SCTS:2030-01-01T12:00:00Z");
        assertThat(traced.json().get(6).get("msisdn").asText()).isEqualTo(BOB);
    }

    @Test
    void aRecordingGivesLaddersFragmentsAndJson() throws Exception {
        Recording recording = new Recording(2);
        for (int id = 0; id < 3; id++) {
            recording.add(
                    Instant.EPOCH.plusSeconds(id),
                    Wire.m3ua(
                            100,
                            200,
                            3,
                            Wire.udt(
                                    HLR.address(),
                                    CENTRE.address(),
                                    begin(id, context(20, 3), question("9991100010" + id)))));
        }
        List<Story> stories = recording.stories();
        assertThat(stories).hasSize(2);
        Style style = Style.PLAIN.withNames(Map.of(HLR.title(), "H<LR"));
        assertThat(Ladder.text(stories.get(0), style))
                .contains("H<LR", "99911000101")
                .doesNotContain("\033");
        assertThat(Ladder.text(stories.get(0), style.withColour(true))).contains("\033[33mincomplete");
        assertThat(javax.xml.parsers.DocumentBuilderFactory.newInstance()
                        .newDocumentBuilder()
                        .parse(new ByteArrayInputStream(
                                Html.fragment(stories.get(0), style).getBytes(StandardCharsets.UTF_8)))
                        .getElementsByTagName("svg")
                        .item(0)
                        .getTextContent())
                .contains("H<LR");
        assertThat(new ObjectMapper()
                        .readTree(JsonLines.array(stories.get(0), style))
                        .at("/0/to/name")
                        .asText())
                .isEqualTo("H<LR");
    }
}
