package org.signalbox.ra.ss7.link;

/** One association's place in one application server. Only {@link #isActive} is read off the signalling thread. */
final class Member {
    final ApplicationServer server;
    final Asp asp;
    /** The peer has acknowledged our ASPAC. */
    boolean granted;
    /** We have acknowledged the peer's ASPAC. */
    boolean peerActive;
    /** Another ASP has overridden ours, which stands by until the gateway says that nobody is active. */
    boolean displaced;

    private volatile boolean active;

    Member(ApplicationServer server, Asp asp) {
        this.server = server;
        this.asp = asp;
    }

    boolean isActive() {
        return active;
    }

    void setActive(boolean active) {
        this.active = active;
    }

    ApplicationServerSettings settings() {
        return server.settings();
    }

    byte[] message(M3uaKind kind) {
        boolean activating = kind == M3uaKind.ASPAC || kind == M3uaKind.ASPAC_ACK;
        return new M3uaWriter(kind)
                .number(
                        M3uaMessage.TRAFFIC_MODE,
                        activating ? Long.valueOf(settings().trafficMode().code()) : null)
                .number(M3uaMessage.ROUTING_CONTEXT, settings().routingContext())
                .bytes();
    }

    void sendNotify(long status) {
        asp.association()
                .send(new M3uaWriter(M3uaKind.NTFY)
                        .number(M3uaMessage.STATUS, status)
                        .number(M3uaMessage.ROUTING_CONTEXT, settings().routingContext())
                        .bytes());
    }
}
