package org.signalbox.ra.api.path;

/**
 * The way by which a message came in.
 *
 * @param kind {@link #MOBILE}, or a name that the service chooses, such as {@code smpp}
 * @param account who handed it in, and is billed: a subscriber's number, an account, a partner
 */
public record Origin(String kind, String account) {
    public static final String MOBILE = "mobile";
    /** The node made the message itself. The account is the name of the service. */
    public static final String SERVICE = "service";
}
