package org.signalbox.tools.sim;

import java.util.Optional;
import org.signalbox.ra.api.map.SccpParty;
import org.signalbox.sms.Octets;

/** An SCCP message that the STP has had from a node, as far as a test needs to see it to choose what is lost. */
public record Relayed(int originPointCode, SccpParty called, Octets tcap) {
    private static final int UDT = 0x09;
    private static final int XUDT = 0x11;
    private static final int TC_BEGIN = 0x62;
    private static final int TC_END = 0x64;
    private static final int TITLE_WITH_NATURE = 4;

    public boolean isFromPartner() {
        return originPointCode == LabNetwork.PARTNER_POINT_CODE;
    }

    public boolean isBegin() {
        return tcap.size() > 0 && tcap.get(0) == TC_BEGIN;
    }

    public boolean isEnd() {
        return tcap.size() > 0 && tcap.get(0) == TC_END;
    }

    /** Tells whether this is on its way to the other centre, and not to an element of the simulator. */
    public boolean isBetweenCentres() {
        return called.translationType() == Stp.RELAY_TYPE
                || called.digits().equals((isFromPartner() ? LabNetwork.NODE : LabNetwork.PARTNER).digits());
    }

    /** Reads a UDT or XUDT whose called address has a subsystem and a whole ITU title (Q.713 3.4, 4.10, 4.18). */
    static Optional<Relayed> read(int origin, Octets sccp) {
        try {
            if (sccp.get(0) != UDT && sccp.get(0) != XUDT) {
                return Optional.empty();
            }
            int pointers = sccp.get(0) == UDT ? 2 : 3;
            Octets address = parameter(sccp, pointers);
            if ((address.get(0) >> 2 & 0xF) != TITLE_WITH_NATURE || (address.get(0) & 2) == 0) {
                return Optional.empty();
            }
            int at = (address.get(0) & 1) == 0 ? 1 : 3;
            StringBuilder digits = new StringBuilder();
            for (int i = at + 4; i < address.size(); i++) {
                digits.append(Character.forDigit(address.get(i) & 0xF, 16))
                        .append(Character.forDigit(address.get(i) >> 4, 16));
            }
            boolean odd = (address.get(at + 2) & 0xF) == 1;
            SccpParty.Plan plan = address.get(at + 2) >> 4 == 1 ? SccpParty.Plan.E164 : SccpParty.Plan.OTHER;
            SccpParty called = new SccpParty(
                    digits.substring(0, digits.length() - (odd ? 1 : 0)), address.get(at), address.get(at + 1), plan);
            return Optional.of(new Relayed(origin, called, parameter(sccp, pointers + 2)));
        } catch (IndexOutOfBoundsException truncated) {
            return Optional.empty();
        }
    }

    private static Octets parameter(Octets sccp, int pointer) {
        int at = pointer + sccp.get(pointer);
        return sccp.slice(at + 1, at + 1 + sccp.get(at));
    }
}
