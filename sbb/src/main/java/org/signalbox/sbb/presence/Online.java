package org.signalbox.sbb.presence;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A server at which a user is online until the time given. */
public record Online(String server, @Nullable String address, Instant until) {
    /** Partners are given a server's address, but never a user's own, such as a SIP contact. */
    Online forPartner() {
        return address == null || address.startsWith("http") ? this : new Online(server, null, until);
    }
}
