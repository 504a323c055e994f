package org.signalbox.tools.load;

import org.jspecify.annotations.Nullable;
import org.signalbox.ra.ss7.map.Ber;
import org.signalbox.ra.ss7.map.MalformedException;

/** The MSC that brings the handsets' messages, and the foreign SMSC. Both speak MAP version 3. */
final class Senders {
    private static final Ber MO_RELAY = Tcap.proposal(21, 3);
    private static final Ber GATEWAY = Tcap.proposal(20, 3);
    private static final Ber MT_RELAY = Tcap.proposal(25, 3);
    private static final Ber PRIORITY = Ber.of(0x81, new byte[] {-1});

    private final Requests requests;
    private final byte[] centre;
    private final byte[] msc;
    private final byte[] foreignCentre;
    private final Ber centreAddress;
    private final byte[] foreignAddress;

    Senders(Network network, Requests requests) {
        this.requests = requests;
        centre = Signalling.title(network.centre().digits(), Signalling.MSC);
        msc = Signalling.title(network.msc().digits(), Signalling.MSC);
        foreignCentre = Signalling.title(network.foreignCentre().digits(), Signalling.MSC);
        centreAddress = Ber.of(0x84, Bcd.address(network.centre().digits()));
        foreignAddress = Bcd.address(network.foreignCentre().digits());
    }

    void submit(Flight flight, byte[] tpdu, Flights flights) {
        Ber sender = Ber.of(0x82, Bcd.address(Long.toString(flight.sender)));
        requests.invoke(
                centre,
                msc,
                MO_RELAY,
                Receivers.FORWARD,
                Ber.of(Ber.SEQUENCE, centreAddress, sender, Ber.of(Ber.OCTET_STRING, tpdu)),
                ack -> flights.accepted(flight),
                cause -> flights.refused(flight, cause));
    }

    void deliverFromAbroad(Flight flight, byte[] tpdu, Flights flights) {
        String number = Long.toString(flight.recipient);
        requests.invoke(
                Signalling.title(number, Signalling.HLR),
                foreignCentre,
                GATEWAY,
                Receivers.SEND_ROUTING_INFO,
                Ber.of(Ber.SEQUENCE, Ber.of(0x80, Bcd.address(number)), PRIORITY, Ber.of(0x82, foreignAddress)),
                route -> forward(flight, route, tpdu, flights),
                cause -> flights.refused(flight, cause));
    }

    private void forward(Flight flight, @Nullable Ber route, byte[] tpdu, Flights flights) throws MalformedException {
        if (route == null) {
            throw new MalformedException("a route is empty");
        }
        Ber imsi = Ber.of(0x80, Arrival.inside(route, Ber.OCTET_STRING).content());
        long node = Bcd.unpack(Arrival.inside(route, 0xA0, 0x81).content(), 1);
        requests.invoke(
                Signalling.title(Long.toString(node), Signalling.MSC),
                foreignCentre,
                MT_RELAY,
                Receivers.MT_FORWARD,
                Ber.of(Ber.SEQUENCE, imsi, Ber.of(0x84, foreignAddress), Ber.of(Ber.OCTET_STRING, tpdu)),
                ack -> flights.accepted(flight),
                cause -> flights.refused(flight, cause));
    }
}
