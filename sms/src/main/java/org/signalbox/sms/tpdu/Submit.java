package org.signalbox.sms.tpdu;

import static java.util.Objects.requireNonNullElse;

import org.jspecify.annotations.Nullable;
import org.signalbox.sms.Address;
import org.signalbox.sms.Octets;
import org.signalbox.sms.text.UserData;

/** SMS-SUBMIT (9.2.2.2). With a trailer, even an empty one, TP-MTI is the reserved value and the trailer follows TP-UD. */
public record Submit(
        boolean rejectDuplicates,
        boolean statusReportRequest,
        boolean replyPath,
        int reference,
        Address destination,
        int protocolId,
        Validity validity,
        UserData userData,
        @Nullable Octets trailer)
        implements Tpdu {
    /** Returns a plain message that asks for nothing. */
    public static Submit of(int reference, Address destination, UserData userData) {
        return new Submit(false, false, false, reference, destination, 0, Validity.NONE, userData, null);
    }

    static Submit read(int first, TpduReader in) throws TpduException {
        int reference = in.octet("TP-MR");
        Address destination = in.address("TP-DA");
        int protocolId = in.octet("TP-PID");
        int dcs = in.octet("TP-DCS");
        Validity validity = Validity.read((first >> 3) & 3, in);
        UserData userData = in.userData(dcs, (first & 0x40) != 0);
        return new Submit(
                (first & 0x04) != 0,
                (first & 0x20) != 0,
                (first & 0x80) != 0,
                reference,
                destination,
                protocolId,
                validity,
                userData,
                (first & 3) == 3 ? in.rest() : null);
    }

    @Override
    public Octets encode() {
        int first = (trailer == null ? 1 : 3)
                | (rejectDuplicates ? 0x04 : 0)
                | validity.format() << 3
                | (statusReportRequest ? 0x20 : 0)
                | (userData.hasHeader() ? 0x40 : 0)
                | (replyPath ? 0x80 : 0);
        return new TpduWriter()
                .octet(first)
                .octet(reference)
                .address(destination)
                .octet(protocolId)
                .octet(userData.dcs())
                .octets(validity.field())
                .octet(userData.length())
                .octets(userData.octets())
                .octets(requireNonNullElse(trailer, Octets.EMPTY))
                .toOctets();
    }
}
