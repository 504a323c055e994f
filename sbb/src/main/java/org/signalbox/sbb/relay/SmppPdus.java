package org.signalbox.sbb.relay;

import java.nio.charset.StandardCharsets;
import java.util.Optional;
import org.signalbox.ra.api.smpp.CodingZero;
import org.signalbox.ra.api.smpp.ShortMessage;
import org.signalbox.ra.api.smpp.SmppContent;
import org.signalbox.ra.api.smpp.SmppException;
import org.signalbox.sms.Address;
import org.signalbox.sms.GlobalTitle;
import org.signalbox.sms.Octets;

/** Envelopes as submit_sm or deliver_sm. What SMPP has no field for goes in TLVs of the vendor range. */
final class SmppPdus {
    static final int TRAILER = 0x3B01;
    static final int FROM_CENTRE = 0x3B02;
    static final int TO_CENTRE = 0x3B03;
    static final int GATEWAYS_PASSED = 0x3B04;

    /** A sender's name in UTF-8, where source_addr cannot spell it. */
    private static final int SENDER_NAME = 0x3B05;

    private SmppPdus() {}

    static boolean isRelayed(ShortMessage pdu) {
        return pdu.tlv(TRAILER).isPresent();
    }

    static ShortMessage write(Envelope envelope, GlobalTitle from, GlobalTitle to) {
        Address sender = envelope.sender();
        ShortMessage pdu = SmppContent.write(sender, envelope.recipient(), envelope.content(), CodingZero.GSM)
                .get(0)
                .withTlv(TRAILER, envelope.trailer().write())
                .withTlv(FROM_CENTRE, address(from))
                .withTlv(TO_CENTRE, address(to));
        return pdu.source().value().equals(sender.value())
                ? pdu
                : pdu.withTlv(SENDER_NAME, Octets.of(sender.value().getBytes(StandardCharsets.UTF_8)));
    }

    static Envelope read(ShortMessage pdu) throws MalformedException {
        Trailer trailer = Trailer.read(pdu.tlv(TRAILER).orElseThrow());
        try {
            Address sender = pdu.tlv(SENDER_NAME)
                    .map(name -> Address.name(new String(name.toArray(), StandardCharsets.UTF_8)))
                    .or(pdu.source()::toAddress)
                    .orElseThrow(() -> new MalformedException("source_addr is not an address"));
            Address recipient = pdu.destination()
                    .toAddress()
                    .orElseThrow(() -> new MalformedException("destination_addr is not an address"));
            return new Envelope(
                    sender,
                    recipient,
                    SmppContent.read(pdu, CodingZero.GSM, (int) (trailer.id().value() & 0xFF)),
                    trailer);
        } catch (SmppException | IllegalArgumentException e) {
            throw new MalformedException(String.valueOf(e.getMessage()));
        }
    }

    static Optional<GlobalTitle> centre(ShortMessage pdu, int tag) {
        return pdu.tlv(tag)
                .flatMap(AddressString::read)
                .map(Address::value)
                .filter(digits -> digits.matches("\\d+"))
                .map(GlobalTitle::new);
    }

    private static Octets address(GlobalTitle centre) {
        return AddressString.write(new Address(Address.INTERNATIONAL, Address.PLAN_E164, centre.digits()));
    }
}
