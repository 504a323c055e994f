package org.signalbox.ra.api.signalling;

import java.time.Instant;

/** Shows every M3UA message that the node sends or receives. */
public interface SignallingTap {
    /** Adds a listener until the subscription is closed. It is called on signalling threads and must not block. */
    Subscription subscribe(Listener listener);

    /** Takes whole M3UA messages, from the common header on. It must not change the array. */
    interface Listener {
        void onMessage(Instant time, String association, boolean outbound, byte[] m3ua);
    }

    /** Ends the listening when closed. */
    interface Subscription extends AutoCloseable {
        @Override
        void close();
    }
}
