package org.signalbox.sms.tpdu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.signalbox.sms.Address;
import org.signalbox.sms.Octets;

class RpduTest {
    private static final Address CENTRE = Address.parse("+99910000001");

    @Test
    void readsWhatAHandsetSends() throws TpduException {
        assertThat(read("002a0007919919000000f102abcd")).isEqualTo(new Rpdu.Data(42, CENTRE, Octets.parse("abcd")));
        assertThat(read("020541020000")).isEqualTo(new Rpdu.Ack(5, Octets.EMPTY));
        assertThat(read("0405029600")).isEqualTo(new Rpdu.Failure(5, Rpdu.MEMORY_EXCEEDED, Octets.EMPTY));
        assertThat(read("0609")).isEqualTo(new Rpdu.MemoryAvailable(9));
    }

    @Test
    void writesWhatTheNetworkSends() {
        assertThat(new Rpdu.Data(42, CENTRE, Octets.parse("abcd")).encodeFromNetwork())
                .hasToString("012a07919919000000f10002abcd");
        assertThat(new Rpdu.Ack(5, Octets.EMPTY).encodeFromNetwork()).hasToString("0305");
        assertThat(new Rpdu.Failure(5, 42, Octets.parse("01")).encodeFromNetwork())
                .hasToString("0505012a410101");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "00", "002a00", "002a0007919919000000f105ab", "040500", "0305", "0705"})
    void refusesWhatIsCutShortOrComesTheWrongWay(String hex) {
        assertThatThrownBy(() -> read(hex)).isInstanceOf(TpduException.class);
    }

    private static Rpdu read(String hex) throws TpduException {
        return Rpdu.decodeFromHandset(Octets.parse(hex));
    }
}
