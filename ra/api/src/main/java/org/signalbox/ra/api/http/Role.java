package org.signalbox.ra.api.http;

/** What a bearer token may do. */
public enum Role {
    OPERATOR,
    READ_ONLY,
    /** Acts for itself only. The token's name is the application's account. */
    APPLICATION
}
