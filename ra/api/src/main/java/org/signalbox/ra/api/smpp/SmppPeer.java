package org.signalbox.ra.api.smpp;

/** The other end of a bind: an application's account, or an upstream centre named in the {@code smpp} section. */
public record SmppPeer(Role role, String name) {
    /** Applications bind to the node, and the node binds to upstreams. */
    public enum Role {
        APPLICATION,
        UPSTREAM
    }

    public static SmppPeer application(String account) {
        return new SmppPeer(Role.APPLICATION, account);
    }

    public static SmppPeer upstream(String name) {
        return new SmppPeer(Role.UPSTREAM, name);
    }
}
