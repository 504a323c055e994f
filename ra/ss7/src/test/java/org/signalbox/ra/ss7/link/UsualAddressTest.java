package org.signalbox.ra.ss7.link;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.mobicents.protocols.ss7.sccp.SccpProtocolVersion;
import org.mobicents.protocols.ss7.sccp.impl.parameter.SccpAddressImpl;
import org.mobicents.protocols.ss7.sccp.parameter.SccpAddress;
import org.signalbox.ra.api.map.SccpParty;

/** The quick way gives what jSS7 gives. */
class UsualAddressTest {
    @Test
    void agreesWithJss7OnWhateverItTakes() throws Exception {
        Random random = new Random(7);
        int taken = 0;
        for (int i = 0; i < 5000; i++) {
            String digits = Long.toString(random.nextLong(1L << random.nextInt(1, 50)));
            SccpAddressImpl address = (SccpAddressImpl) SccpAddresses.of(
                    new SccpParty(digits, random.nextInt(1, 255), random.nextInt(255), SccpParty.Plan.E164));
            byte[] octets = address.encode(true, SccpProtocolVersion.ITU);
            assertThat(UsualAddress.encode(address)).isEqualTo(octets);

            octets[random.nextInt(octets.length)] ^= (byte) (1 << random.nextInt(12));
            SccpAddress quick = UsualAddress.decode(octets);
            if (quick != null) {
                SccpAddressImpl slow = new SccpAddressImpl();
                slow.decode(octets, SccpAddresses.PARAMETERS, SccpProtocolVersion.ITU);
                assertThat(SccpAddresses.party(quick)).isEqualTo(SccpAddresses.party(slow));
                assertThat(UsualAddress.encode(slow)).isEqualTo(slow.encode(true, SccpProtocolVersion.ITU));
                taken++;
            }
        }
        assertThat(taken).isGreaterThan(2000);
    }
}
