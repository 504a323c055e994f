package org.signalbox.ra.ucp;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The adaptor's part of the node's status.
 *
 * @param accounts the server's, with their sessions at this node
 */
public record UcpStatus(List<Account> accounts, @Nullable Centre client) {
    /** An application that may log in. */
    public record Account(String name, int sessions) {}

    /** The centre that the node is a client of, and why there is no session if there is none. */
    public record Centre(String address, boolean loggedIn, String trouble) {}
}
