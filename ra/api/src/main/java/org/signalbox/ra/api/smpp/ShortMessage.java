package org.signalbox.ra.api.smpp;

import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.signalbox.sms.Octets;

/**
 * A submit_sm, deliver_sm or data_sm.
 *
 * @param schedule as on the wire, or empty. See {@link SmppTime}
 * @param content short_message or message_payload, whichever was used or is needed
 * @param tlvs every other optional parameter by its tag, vendors' own included
 */
public record ShortMessage(
        SmppAddress source,
        SmppAddress destination,
        int esmClass,
        int protocolId,
        String schedule,
        String validity,
        int registeredDelivery,
        int dataCoding,
        Octets content,
        Map<Integer, Octets> tlvs) {
    public static final int ESM_RECEIPT = 0x04;
    public static final int ESM_TYPE_MASK = 0x3C;
    public static final int ESM_HEADER = 0x40;
    public static final int ESM_REPLY_PATH = 0x80;

    public ShortMessage {
        tlvs = Map.copyOf(tlvs);
    }

    /** Tells whether this is a receipt or another notice, and not a message that somebody wrote. */
    public boolean isNotice() {
        return (esmClass & ESM_TYPE_MASK) != 0;
    }

    public Optional<Octets> tlv(int tag) {
        return Optional.ofNullable(tlvs.get(tag));
    }

    public ShortMessage withTlv(int tag, Octets value) {
        Map<Integer, Octets> more = new HashMap<>(tlvs);
        more.put(tag, value);
        return new ShortMessage(
                source,
                destination,
                esmClass,
                protocolId,
                schedule,
                validity,
                registeredDelivery,
                dataCoding,
                content,
                more);
    }

    /** Returns the message as it is submitted: with an end of validity, and perhaps asking for a receipt. */
    public ShortMessage forSubmission(Instant expires, boolean receipt) {
        return new ShortMessage(
                source,
                destination,
                esmClass,
                protocolId,
                schedule,
                SmppTime.format(expires),
                receipt ? 1 : 0,
                dataCoding,
                content,
                tlvs);
    }

    /** Leaves the content out, so that it never reaches a log. */
    @Override
    public String toString() {
        return "ShortMessage[dataCoding=" + dataCoding + ", length=" + content.size() + "]";
    }
}
