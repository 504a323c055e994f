package org.signalbox.ra.api.mail;

/** How one attempt to send a mail ended. */
public enum MailOutcome {
    SENT,
    /** The server refused this recipient or this content for good. */
    REJECTED,
    /** The server refused for now. */
    DEFERRED,
    /** The server refused the node: its login, its sender address or its greeting. */
    NOT_AUTHORISED,
    /** The server offers no STARTTLS, or its certificate is not trusted. Nothing was sent. */
    TLS_FAILED,
    /** The connection failed, broke or timed out. */
    UNREACHABLE,
    /** Nothing was sent: too many mails are under way. */
    CONGESTED
}
