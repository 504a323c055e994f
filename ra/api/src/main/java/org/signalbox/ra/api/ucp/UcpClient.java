package org.signalbox.ra.api.ucp;

import java.time.Duration;
import java.util.concurrent.CompletionStage;
import org.signalbox.sms.Address;
import org.signalbox.sms.text.UserData;

/** The session with an external centre. Provided if {@code ucp.client} is configured. */
public interface UcpClient {
    /** Sends operation 51. The stage completes normally, on the event thread, within {@link #timeLimit}. */
    CompletionStage<UcpResult> submit(Address sender, Address recipient, UserData part);

    Duration timeLimit();
}
