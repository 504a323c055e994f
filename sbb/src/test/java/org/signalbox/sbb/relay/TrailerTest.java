package org.signalbox.sbb.relay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.signalbox.sms.Address;
import org.signalbox.sms.MessageId;
import org.signalbox.sms.Octets;

class TrailerTest {
    private static final MessageId ID = MessageId.parse("f123456789abcdef");
    private static final String ID_FIELD = "0108f123456789abcdef";

    @Test
    void writesEachAgreedTag() throws MalformedException {
        Trailer trailer = new Trailer(
                ID,
                AddressString.write(Address.dialled("12")),
                2,
                Address.parse("+99911000003"),
                Address.parse("+4412"),
                true,
                null);
        assertThat(trailer.write())
                .hasToString(ID_FIELD + "02028121" + "030102" + "0407919919010000f3" + "0503914421" + "0600");
        assertThat(Trailer.read(trailer.write())).isEqualTo(trailer);
    }

    @Test
    void skipsUnknownTagsAndTakesAnyOrder() throws MalformedException {
        assertThat(Trailer.read(Octets.parse("7f02aabb" + "0600" + "7f00" + "e10100" + ID_FIELD)))
                .isEqualTo(Trailer.ofReport(ID, Octets.EMPTY));
    }

    @ParameterizedTest
    @CsvSource({
        "'', tag 01",
        "0107f123456789abcd, tag 01",
        ID_FIELD + "07, past the end",
        ID_FIELD + "070301, past the end",
        ID_FIELD + "03020101, tag 03",
        ID_FIELD + "040191, tag 04",
        ID_FIELD + "050391f121, tag 05",
        ID_FIELD + "0502d011, tag 05",
        ID_FIELD + ID_FIELD + ", only once"
    })
    void namesTheFault(String hex, String fault) {
        assertThatThrownBy(() -> Trailer.read(Octets.parse(hex)))
                .isInstanceOf(MalformedException.class)
                .hasMessageContaining(fault);
    }

    @Test
    void aCountBeyondOneOctetDoesNotWrapRound() throws MalformedException {
        assertThat(Trailer.read(new Trailer(ID, Octets.EMPTY, 256, null, null, false, null).write())
                        .forwardCount())
                .isEqualTo(255);
    }
}
