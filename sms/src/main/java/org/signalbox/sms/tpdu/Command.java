package org.signalbox.sms.tpdu;

import org.signalbox.sms.Address;
import org.signalbox.sms.Octets;

/** SMS-COMMAND (9.2.2.4): an order about the earlier message whose TP-MR is {@code messageNumber}. */
public record Command(
        boolean statusReportRequest,
        int reference,
        int protocolId,
        int type,
        int messageNumber,
        Address destination,
        Octets data)
        implements Tpdu {
    public static final int ENQUIRE = 0;
    public static final int CANCEL_REPORT = 1;
    public static final int DELETE = 2;
    public static final int ENABLE_REPORT = 3;

    static Command read(int first, TpduReader in) throws TpduException {
        return new Command(
                (first & 0x20) != 0,
                in.octet("TP-MR"),
                in.octet("TP-PID"),
                in.octet("TP-CT"),
                in.octet("TP-MN"),
                in.address("TP-DA"),
                in.octets(in.octet("TP-CDL"), "TP-CD"));
    }

    @Override
    public Octets encode() {
        return new TpduWriter()
                .octet(2 | (statusReportRequest ? 0x20 : 0))
                .octet(reference)
                .octet(protocolId)
                .octet(type)
                .octet(messageNumber)
                .address(destination)
                .octet(data.size())
                .octets(data)
                .toOctets();
    }
}
