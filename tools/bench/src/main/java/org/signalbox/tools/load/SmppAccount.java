package org.signalbox.tools.load;

import org.signalbox.ra.api.settings.Endpoint;
import org.signalbox.ra.api.settings.Secret;

/** The application that submits over SMPP, on so many transceiver binds that each have this window. */
public record SmppAccount(Endpoint server, String systemId, Secret password, int binds, int window) {
    public SmppAccount {
        if (binds < 1 || binds > 64 || window < 1) {
            throw new IllegalArgumentException("expected from 1 to 64 binds, and a window of at least 1");
        }
    }
}
