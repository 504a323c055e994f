package org.signalbox.ra.ss7.link;

/** This end's part in an application server (RFC 4666 section 1.2). */
public enum Role {
    ASP,
    SGW,
    IPSP
}
