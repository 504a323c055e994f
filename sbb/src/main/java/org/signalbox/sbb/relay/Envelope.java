package org.signalbox.sbb.relay;

import org.signalbox.ra.api.path.Payload;
import org.signalbox.sms.Address;
import org.signalbox.sms.text.UserData;

/** One short message or report between centres, the same in every mode. */
record Envelope(Address sender, Address recipient, Payload.Sms content, Trailer trailer) {
    /** Returns the content of an envelope that goes out, which is always one part. */
    UserData userData() {
        return content.parts().get(0);
    }
}
