package org.signalbox.ra.api.smpp;

import java.net.InetAddress;

/** One connection of a peer. Use it on the event thread. */
public interface SmppSession {
    SmppPeer peer();

    InetAddress remoteAddress();

    boolean isOpen();

    /** Asks the peer to leave, and closes the connection. */
    void unbind();
}
