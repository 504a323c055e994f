package org.signalbox.tools.trace;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.signalbox.testing.Tshark;

class LayersTest {
    private static final byte[] CALLED = Traffic.HLR.address();
    private static final byte[] CALLING = Traffic.CENTRE.address();
    private static final byte[] TCAP = Traffic.begin(1, Traffic.context(20, 3), Traffic.question(Traffic.BOB));
    private static final byte[] SCCP = Wire.udt(CALLED, CALLING, TCAP);
    private static final byte[] MTP3 = Wire.mtp3(100, 200, 3, SCCP);
    private static final byte[] M3UA = Wire.m3ua(100, 200, 3, SCCP);
    private static final byte[] SCTP = Wire.sctp(Wire.chunk(3, 1, 3, M3UA));
    private static final byte[] IP = Wire.ipv4(132, SCTP);

    @TempDir
    Path folder;

    private static byte[] overSctp(byte[]... chunks) {
        return Wire.ipv4(132, Wire.sctp(chunks));
    }

    private static byte[] segment(int from, int to, boolean first, int remaining) {
        return Wire.mtp3(100, 200, 3, Wire.xudt(CALLED, CALLING, Wire.part(TCAP, from, to), first, remaining));
    }

    /** Each is the same SRI-SM, once. */
    static Map<String, byte[]> variants() {
        Map<String, byte[]> all = new LinkedHashMap<>();
        all.put("VLAN", Wire.pcap(1, List.of(Wire.ethernet("8100 0001 0800", Wire.join(IP, new byte[4])))));
        all.put("two VLANs", Wire.pcap(1, List.of(Wire.ethernet("88a8 0001 8100 0002 86dd", Wire.ipv6(132, SCTP)))));
        all.put("cooked 1", Wire.pcap(113, List.of(Wire.join(Wire.hex("0000 0304 0006 0000000000000000 0800"), IP))));
        all.put(
                "cooked 2",
                Wire.pcap(276, List.of(Wire.join(Wire.hex("0800 0000 00000001 0304 00 06 0000000000000000"), IP))));
        all.put("loopback", Wire.pcap(0, List.of(Wire.join(Wire.hex("00000002"), IP))));
        all.put("raw", Wire.pcap(101, List.of(IP)));
        all.put(
                "IPv6 options",
                Wire.pcap(229, List.of(Wire.ipv6(60, Wire.join(Wire.hex("8400 0104 00000000"), SCTP)))));
        all.put(
                "IPv4 fragments",
                Wire.pcap(
                        228,
                        List.of(
                                Wire.ipv4(132, 8, 1, Wire.part(SCTP, 64, 999)),
                                Wire.ipv4(132, 0x2000, 1, Wire.part(SCTP, 0, 64)))));
        all.put(
                "IPv6 fragments",
                Wire.pcap(
                        101,
                        List.of(
                                Wire.ipv6(44, Wire.join(Wire.hex("8400 0001 00000009"), Wire.part(SCTP, 0, 64))),
                                Wire.ipv6(44, Wire.join(Wire.hex("8400 0040 00000009"), Wire.part(SCTP, 64, 999))))));
        all.put(
                "bundled",
                Wire.pcap(
                        101,
                        List.of(overSctp(
                                Wire.hex("03000010 00000001 0000ffff 00000000"),
                                Wire.chunk(3, 1, 3, Wire.sigtran("0303", new byte[0])),
                                Wire.chunk(3, 2, 3, M3UA)))));
        all.put(
                "SCTP fragments",
                Wire.pcap(
                        101,
                        List.of(
                                overSctp(Wire.chunk(2, 1, 3, Wire.part(M3UA, 0, 33))),
                                overSctp(Wire.chunk(1, 3, 3, Wire.part(M3UA, 70, 999))),
                                overSctp(Wire.chunk(0, 2, 3, Wire.part(M3UA, 33, 70))))));
        all.put("no payload protocol", Wire.pcap(101, List.of(overSctp(Wire.chunk(3, 1, 0, M3UA)))));
        all.put("M2UA", Wire.pcap(101, List.of(overSctp(Wire.chunk(3, 1, 2, Wire.m2ua(MTP3))))));
        all.put("M2PA", Wire.pcap(101, List.of(overSctp(Wire.chunk(3, 1, 5, Wire.m2pa(MTP3))))));
        all.put("MTP2", Wire.pcap(140, List.of(Wire.hex("818100"), Wire.mtp2(MTP3))));
        all.put("MTP2 with a header", Wire.pcap(139, List.of(Wire.join(Wire.hex("01000001"), Wire.mtp2(MTP3)))));
        all.put(
                "MTP2 Annex A",
                Wire.pcap(139, List.of(Wire.join(Wire.hex("01010001 0180 0180"), Wire.little(MTP3.length, 2), MTP3))));
        all.put("MTP3", Wire.pcap(141, List.of(MTP3)));
        all.put(
                "XUDT segments",
                Wire.pcap(
                        141, List.of(segment(0, 30, true, 2), segment(30, 50, false, 1), segment(50, 999, false, 0))));
        all.put("LUDT", Wire.pcap(141, List.of(Wire.mtp3(100, 200, 3, Wire.ludt(CALLED, CALLING, TCAP)))));
        all.put("exported", Wire.pcap(252, List.of(Wire.join(Wire.hex("000c0004 6d337561 00000000"), M3UA))));
        return all;
    }

    @Test
    void everyVariantReadsAsItDoesInTsharkAndCanBeWrittenAgain() throws Exception {
        List<Object> merging = new ArrayList<>(List.of("-a", "-w", folder.resolve("all")));
        for (Map.Entry<String, byte[]> variant : variants().entrySet()) {
            Path written = folder.resolve(variant.getKey());
            Traced traced = Traced.piped(variant.getValue(), "--write", written.toString());
            assertThat(traced.out())
                    .as(variant.getKey())
                    .hasLineCount(1)
                    .contains("99910000001 -> 99910000006", "sendRoutingInfoForSM", Traffic.BOB);
            assertThat(traced.err()).as(variant.getKey()).doesNotContain("could not");
            merging.add(written);
        }
        Traced.tool("mergecap", merging.toArray());
        assertThat(Tshark.run(List.of(
                        "-r",
                        folder.resolve("all").toString(),
                        "-o",
                        "sctp.tsn_analysis:false",
                        "-o",
                        "sctp.reassembly:true",
                        "-Y",
                        "gsm_old.localValue == 45")))
                .hasSize(variants().size());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"-S 2905,2905,3", "-6 ::1,::1 -S 2905,2905,3", "-l 101 -S 2905,2905,3", "-T 2906,2905", "-P m3ua"
            })
    void readsTheHeadersThatText2pcapMakes(String headers) throws Exception {
        Path dump = Files.writeString(
                folder.resolve("dump"), "0000 " + HexFormat.ofDelimiter(" ").formatHex(M3UA) + "\n");
        Traced.tool(
                "text2pcap",
                Stream.concat(Arrays.stream(headers.split(" ")), Stream.of(dump, folder.resolve("made")))
                        .toArray());
        assertThat(Traced.of(folder.resolve("made"), "--json").operations()).containsExactly("sendRoutingInfoForSM");
    }

    @Test
    void aChunkThatIsSentAgainOnAnotherPathCountsOnce() {
        Traced traced = Traced.piped(Wire.pcap(101, List.of(IP, IP, Wire.ipv4(132, 0, 2, SCTP))), "--json");
        assertThat(traced.operations()).hasSize(1);
        assertThat(traced.err()).contains("retransmitted SCTP chunks left out: 2");
    }

    @Test
    void piecesThatNeverBecomeWholeAreCounted() {
        assertThat(Traced.piped(Wire.pcap(
                                101,
                                List.of(
                                        Wire.ipv4(132, 0x2000, 1, Wire.part(SCTP, 0, 64)),
                                        overSctp(Wire.chunk(2, 1, 3, Wire.part(M3UA, 0, 33))),
                                        overSctp(Wire.chunk(3, 9, 5, Wire.m2pa(segment(0, 30, true, 2)))))))
                        .err())
                .contains("3 could not be decoded", "IP datagram lacks", "SCTP message lacks", "SCCP message lacks");
    }

    @Test
    void aBadChunkCostsNoneOfItsNeighbours() {
        Traced traced = Traced.piped(
                Wire.pcap(
                        101, List.of(overSctp(Wire.chunk(3, 1, 3, Wire.part(M3UA, 0, 40)), Wire.chunk(3, 2, 3, M3UA)))),
                "--json");
        assertThat(traced.operations()).hasSize(1);
        assertThat(traced.err()).contains("1 x M3UA is shorter than its lengths say (first in frame 1)");
    }

    @Test
    void segmentsOnBothSidesOfAnStpCountOnce() {
        Traffic traffic = new Traffic();
        for (int remaining = 1; remaining >= 0; remaining--) {
            byte[] xudt = Wire.xudt(
                    CALLED,
                    CALLING,
                    remaining == 1 ? Wire.part(TCAP, 0, 30) : Wire.part(TCAP, 30, 999),
                    remaining == 1,
                    remaining);
            traffic.m3ua(1, Wire.m3ua(100, 200, 3, xudt))
                    .m3ua(2, Wire.m3ua(100, 200, 3, xudt))
                    .m3ua(3, Wire.m3ua(200, 300, 3, xudt));
        }
        Traced traced = Traced.piped(traffic.take(), "--json");
        assertThat(traced.operations()).hasSize(1);
        assertThat(traced.err()).doesNotContain("could not");
    }

    static byte[] stream(int messages) {
        return Wire.join(IntStream.range(0, messages)
                .mapToObj(id -> Wire.m3ua(
                        100,
                        200,
                        3,
                        Wire.udt(
                                CALLED,
                                CALLING,
                                Traffic.begin(id, Traffic.context(20, 3), Traffic.question(Traffic.BOB)))))
                .toArray(byte[][]::new));
    }

    @Property(tries = 50, seed = "4")
    void tcpMayBeCutSwappedAndRepeatedAnywhere(@ForAll long seed) {
        Random random = new Random(seed);
        byte[] stream = stream(10);
        List<byte[]> frames = new ArrayList<>();
        int start = Integer.MAX_VALUE - 300;
        for (int at = 0; at < stream.length; ) {
            int size = (at == 0 ? 8 : 1) + random.nextInt(300);
            int from = Math.max(0, at - random.nextInt(2) * random.nextInt(20));
            byte[] frame = Wire.ipv4(6, Wire.tcp(false, start + from, 0, Wire.part(stream, from, at + size)));
            frames.add(frames.size() < 2 ? frames.size() : frames.size() - random.nextInt(2), frame);
            if (random.nextInt(5) == 0) {
                frames.add(frame);
            }
            at += size;
        }
        Traced traced = Traced.piped(Wire.pcap(101, frames), "--json");
        assertThat(traced.operations()).hasSize(10);
        assertThat(traced.err()).doesNotContain("could not");
    }

    @Test
    void tcpIsPickedUpInMidStreamAndAfterAGap() {
        byte[] stream = stream(6);
        int size = stream.length / 6;
        int resumed = 3 * size + 20;
        Traced traced = Traced.piped(
                Wire.pcap(
                        101,
                        List.of(
                                Wire.ipv4(6, Wire.tcp(false, 20, 0, Wire.part(stream, 20, 2 * size + 9))),
                                Wire.ipv4(6, Wire.tcp(false, resumed, 0, Wire.part(stream, resumed, 9999))),
                                Wire.ipv4(
                                        6,
                                        Wire.tcp(
                                                true,
                                                0,
                                                stream.length,
                                                Wire.m3ua(
                                                        200,
                                                        100,
                                                        3,
                                                        Wire.udt(
                                                                CALLING,
                                                                CALLED,
                                                                Traffic.end(
                                                                        5,
                                                                        Traffic.routing("001011", Traffic.MSC)))))))),
                "--json");
        assertThat(traced.json())
                .extracting(dialog -> dialog.at("/from/tid").asText() + " "
                        + dialog.get("outcome").asText())
                .containsExactly("00000001 incomplete", "00000004 incomplete", "00000005 ok");
        assertThat(traced.err()).contains("lacks part of a TCP stream");
    }

    @Test
    void ansiLabelsAddressesAndCallsReadAsInTshark() throws IOException {
        byte[] called = Wire.join(Wire.hex("8b 06 030201 00"), Wire.bcd("999100000060", '0'));
        byte[] label = Wire.hex("030201 060504 00");
        byte[] capture = Wire.pcap(
                141,
                List.of(
                        Wire.join(Wire.hex("83"), label, Wire.udt(called, Wire.hex("c3 08 090807"), TCAP)),
                        Wire.join(
                                Wire.hex("85"),
                                label,
                                Wire.hex("0130 01 00 2001 0a 03 06 00 03 8090a2 05 0310 740020"))));
        assertThat(Tshark.run(List.of(
                        "-r",
                        Files.write(folder.resolve("ansi"), capture).toString(),
                        "-o",
                        "mtp3.standard:ANSI",
                        "-T",
                        "fields",
                        "-e",
                        "sccp.called.digits",
                        "-e",
                        "sccp.calling.network",
                        "-e",
                        "isup.cic",
                        "-e",
                        "isup.called")))
                .containsExactly("999100000060\t7\t\t", "\t\t12289\t470002");
        assertThat(Traced.piped(capture, "--point-codes", "ansi").out())
                .contains("pc 7-8-9 -> 999100000060", "pc 4-5-6 -> pc 1-2-3", "470002");
        assertThat(Traced.piped(capture, "--point-codes", "ansi", "--json")
                        .json()
                        .get(1)
                        .get("cic")
                        .asInt())
                .isEqualTo(12_289);
    }
}
