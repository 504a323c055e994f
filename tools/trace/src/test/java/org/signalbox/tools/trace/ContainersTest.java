package org.signalbox.tools.trace;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ContainersTest {
    @TempDir
    Path folder;

    private Path plain;
    private String expected;

    @BeforeEach
    void write() throws IOException {
        plain = new Traffic().message(Traffic.ALICE, Traffic.BOB, "hello").save(folder);
        expected = Traced.of(plain, "--json").out();
        assertThat(expected.lines()).hasSize(3);
    }

    @ParameterizedTest
    @ValueSource(strings = {"pcap", "nsecpcap", "modpcap", "pcapng"})
    void readsWhatEditcapWritesFromAFileOrAPipeGzippedOrNot(String format) throws Exception {
        Path converted = folder.resolve("converted");
        Traced.tool("editcap", "-F", format, plain, converted);
        byte[] bytes = Files.readAllBytes(converted);
        assertThat(Traced.of(converted, "--json").out()).isEqualTo(expected);
        assertThat(Traced.piped(bytes, "--json").out()).isEqualTo(expected);
        byte[] twoMembers = Wire.join(gzip(Wire.part(bytes, 0, 300)), gzip(Wire.part(bytes, 300, bytes.length)));
        assertThat(Traced.of(Files.write(converted, twoMembers), "--json").out())
                .isEqualTo(expected);
    }

    @Test
    void readsSectionsOfEitherByteOrderAndFilesInOrderOfTime() throws Exception {
        Path requests = folder.resolve("requests");
        Path answers = folder.resolve("answers");
        Path merged = folder.resolve("merged");
        Traced.tool("editcap", "-r", plain, requests, 1, 3, 5);
        Traced.tool("editcap", "-F", "nsecpcap", "-r", plain, answers, 2, 4, 6);
        Traced.tool("mergecap", "-I", "none", "-w", merged, requests, answers);
        assertThat(Traced.of(merged, "--json").out()).isEqualTo(expected);
        assertThat(Traced.of(List.of(answers.toString(), requests.toString()), new byte[0], "--json")
                        .out())
                .isEqualTo(expected);

        Path bigEndian = folder.resolve("first");
        Traced.of(plain, "--op", "mo-forwardsm", "--write", bigEndian.toString());
        Traced.tool("editcap", "-r", plain, answers, "3-6");
        assertThat(Traced.piped(Wire.join(Files.readAllBytes(bigEndian), Files.readAllBytes(answers)), "--json")
                        .out())
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(strings = {"pcap", "pcapng", "gzip"})
    void aCutFileGivesWhatItHoldsAndAWarning(String format) throws Exception {
        Path whole = folder.resolve("whole");
        Traced.tool("editcap", "-F", format.replace("gzip", "pcap"), plain, whole);
        byte[] bytes = format.equals("gzip") ? gzip(Files.readAllBytes(whole)) : Files.readAllBytes(whole);
        Traced traced = Traced.of(Files.write(whole, Wire.part(bytes, 0, bytes.length - 14)), "--json");
        assertThat(traced.status()).isZero();
        assertThat(traced.err()).contains("is cut off after frame 5");
        assertThat(traced.dialogs())
                .containsExactly(
                        "1 mo-ForwardSM ok", "1 sendRoutingInfoForSM ok", "1 mt-ForwardSM incomplete no answer");
    }

    @Test
    void anAbsurdLengthEndsTheFileWithAWarning() throws IOException {
        Traced traced = Traced.piped(Wire.join(Files.readAllBytes(plain), Wire.hex("ff".repeat(16))), "--json");
        assertThat(traced.out()).isEqualTo(expected);
        assertThat(traced.err()).contains("damaged after frame 6", "4294967295 octets");
    }

    @Test
    void framesCutByTheSnapshotLengthSaySo() throws Exception {
        Traced.tool("editcap", "-s", 96, plain, folder.resolve("short"));
        assertThat(Traced.of(folder.resolve("short")).err()).contains("6 x the capture's snapshot length");
    }

    @Test
    void whatIsNoCaptureIsAnErrorAndPrintsNothing() throws IOException {
        Path text = Files.writeString(folder.resolve("notes.txt"), "not a capture at all");
        Map.of(
                        Traced.of(List.of(plain.toString(), text.toString()), new byte[0], "--html"),
                        "notes.txt: not a capture",
                        Traced.piped(new byte[0], "--html"),
                        "standard input: not a capture: it is empty",
                        Traced.piped(gzip(Files.readAllBytes(text))),
                        "expected pcap or pcapng",
                        Traced.piped(Wire.part(Files.readAllBytes(plain), 0, 10)),
                        "ends inside the file header",
                        Traced.of(folder),
                        "it is a folder",
                        Traced.of(folder.resolve("absent")),
                        "no such file",
                        Traced.of(plain, "--write", plain.toString()),
                        "would overwrite",
                        Traced.of(plain, "--write", folder.resolve("no/such").toString()),
                        "cannot be written")
                .forEach((traced, message) -> {
                    assertThat(traced.status()).isOne();
                    assertThat(traced.out()).isEmpty();
                    assertThat(traced.err()).contains(message).hasLineCount(1);
                });
    }

    @Test
    void aCaptureWithoutSs7SaysWhatItHolds() {
        Traced traced = Traced.piped(Wire.pcap(
                1,
                List.of(
                        Wire.ethernet("0806", new byte[28]),
                        Wire.ethernet("0800", Wire.ipv4(17, Wire.hex("c000 0035 0008 0000"))),
                        Wire.ethernet(
                                "0800",
                                Wire.ipv4(
                                        6,
                                        Wire.tcp(
                                                false, 1, 1, "GET / HTTP/1.1".getBytes(StandardCharsets.US_ASCII)))))));
        assertThat(traced.status()).isZero();
        assertThat(traced.err()).contains("No SS7", "ARP (1)", "UDP port 53 (1)", "TCP port 4660 (1)");
    }

    private static byte[] gzip(byte[] bytes) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (GZIPOutputStream zip = new GZIPOutputStream(out)) {
            zip.write(bytes);
        }
        return out.toByteArray();
    }
}
