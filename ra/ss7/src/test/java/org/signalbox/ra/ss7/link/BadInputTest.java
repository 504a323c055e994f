package org.signalbox.ra.ss7.link;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BadInputTest {
    private static ScriptedGateway lab;

    @BeforeAll
    static void connect() throws Exception {
        lab = new ScriptedGateway(Duration.ZERO);
        lab.peer.activate();
    }

    @AfterAll
    static void close() throws IOException {
        lab.close();
    }

    @AfterEach
    void theNextGoodMessageIsServed() throws Exception {
        assertThat(lab.peer.settle()).isEmpty();
        lab.centre.messages.clear();
        lab.peer.send(RawPeer.DATA, RawPeer.sccp(RawPeer.UDT));
        assertThat(lab.centre.next().getData()).containsExactly(0xAA, 0xBB, 0xCC);
        assertThat(lab.context.count("ss7_link_faults", "exception")).isZero();
    }

    @ParameterizedTest
    @CsvSource({
        "0200030100000008, 1, invalid-version",
        "0100090100000008, 3, unsupported-message-class",
        "0100030900000008, 4, unsupported-message-type",
        "0100030100000008, 6, unexpected-message",
        "010001010000000c02100040, 18, parameter-field-error",
        "010001010000000c02100000, 18, parameter-field-error",
        "010001010000001002100008000000c8, 18, parameter-field-error",
        "01000101000000100200000800000009, 21, invalid-network-appearance",
        "0100010100000008, 22, missing-parameter",
        "0100020100000008, 22, missing-parameter",
        "01000101000000100006000800000002, 25, invalid-routing-context"
    })
    void badM3uaGetsErrAndIsCounted(String message, int code, String reason) throws Exception {
        long before = lab.context.count("ss7_link_faults", reason);
        lab.peer.write(message);
        assertThat(lab.peer.expectError()).isEqualTo(code);
        assertThat(lab.context.count("ss7_link_faults", reason)).isEqualTo(before + 1);
    }

    @Test
    void aBadErrGetsNoErr() throws Exception {
        lab.peer.send(RawPeer.ERR, "000c0040");
        assertThat(lab.peer.settle()).isEmpty();
    }

    @Test
    void anOversizedMessageIsSkipped() throws Exception {
        lab.peer.send(RawPeer.DATA, "ff".repeat(60_000));
        assertThat(lab.peer.expectError()).isEqualTo(7);
    }

    @ParameterizedTest
    @ValueSource(strings = {"0100010100000003", "474554202f20485454502f312e31"})
    void aStreamThatCannotBeFollowedGetsErrAndANewConnection(String garbage) throws Exception {
        lab.peer.write(garbage);
        assertThat(lab.peer.expectError()).isEqualTo(7);
        lab.accept().activate();
    }

    @Test
    void everyTruncatedUnitdataIsCountedAndNotDelivered() throws Exception {
        long before = lab.context.count("ss7_link_faults", "sccp", "malformed");
        for (int length = 0; length < RawPeer.UDT.length(); length += 2) {
            lab.peer.send(RawPeer.DATA, RawPeer.sccp(RawPeer.UDT.substring(0, length)));
        }
        assertThat(lab.peer.settle()).isEmpty();
        assertThat(lab.centre.messages).isEmpty();
        assertThat(lab.context.count("ss7_link_faults", "sccp", "malformed"))
                .isEqualTo(before + RawPeer.UDT.length() / 2);
    }

    @Test
    void mutatedSccpIsDeliveredReturnedOrCounted() throws Exception {
        Random random = new Random(713);
        List<String> seeds = List.of(
                RawPeer.UDT,
                "0a01030e19" + RawPeer.CENTRE + RawPeer.HLR + "01aa",
                "11810f040f1a1d" + RawPeer.CENTRE + RawPeer.HLR + "03aabbcc" + "1004c101020300",
                "13810f0700110012001400" + RawPeer.CENTRE + "024206" + "0100aa" + "12010300");
        try (ScriptedGateway other = new ScriptedGateway(Duration.ZERO)) {
            other.peer.activate();
            for (int i = 1; i <= 8000; i++) {
                other.peer.send(RawPeer.DATA, RawPeer.sccp(mutate(seeds.get(i % seeds.size()), random)));
                if (i % 500 == 0) {
                    assertThat(other.peer.settle()).allMatch(said -> said.startsWith(RawPeer.DATA));
                }
            }
            assertThat(other.context.count("ss7_link_faults", "sccp")).isGreaterThan(1000);
            assertThat(other.context.count("ss7_link_faults", "exception")).isZero();
            other.centre.messages.clear();
            other.peer.send(RawPeer.DATA, RawPeer.sccp(RawPeer.UDT));
            assertThat(other.centre.next().getData()).containsExactly(0xAA, 0xBB, 0xCC);
        }
    }

    @Test
    void mutatedM3uaNeverBreaksTheAssociation() throws Exception {
        Random random = new Random(4666);
        List<String> seeds = List.of(
                RawPeer.DATA + RawPeer.sccp(RawPeer.UDT),
                RawPeer.DUPU + RawPeer.affected(200) + "0204000800020003",
                RawPeer.SCON + RawPeer.CONTEXT_1 + RawPeer.affected(200) + "0205000800000001",
                RawPeer.NTFY + "000d000800010003" + RawPeer.CONTEXT_1,
                RawPeer.ASPAC_ACK + "000b000800000002" + RawPeer.CONTEXT_1,
                RawPeer.ERR + "000c000800000006");
        try (ScriptedGateway other = new ScriptedGateway(Duration.ZERO)) {
            other.peer.activate();
            for (int i = 1; i <= 8000; i++) {
                String mutant = mutate(seeds.get(i % seeds.size()), random);
                other.peer.send(mutant.substring(0, 4), mutant.substring(4));
                if (i % 500 == 0) {
                    other.peer.settle();
                }
            }
            assertThat(other.context.count("ss7_link_faults", "m3ua")).isGreaterThan(1000);
            assertThat(other.context.count("ss7_link_faults", "exception")).isZero();
            other.centre.messages.clear();
            other.peer.send(RawPeer.ASPUP_ACK, "");
            other.peer.send(RawPeer.DATA, RawPeer.sccp(RawPeer.UDT));
            assertThat(other.centre.next().getData()).hasSize(3);
        }
    }

    private static String mutate(String hex, Random random) {
        byte[] bytes = HexFormat.of().parseHex(hex);
        for (int changes = 1 + random.nextInt(3); changes > 0; changes--) {
            bytes[random.nextInt(bytes.length)] = (byte) random.nextInt(random.nextBoolean() ? 256 : 8);
        }
        return HexFormat.of()
                .formatHex(random.nextInt(8) == 0 ? Arrays.copyOf(bytes, 2 + random.nextInt(bytes.length + 4)) : bytes);
    }
}
