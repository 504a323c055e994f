package org.signalbox.ra.api.adaptor;

import java.nio.file.Path;
import org.signalbox.ra.api.node.Environment;
import org.signalbox.ra.api.node.Inbound;

/** The node as an adaptor sees it. */
public interface AdaptorContext extends Environment {
    /** Returns the data folder, which exists. Nodes on one host may share it. */
    Path dataDir();

    /** Offers a provider to the services. */
    <T> void provide(Class<T> type, T provider);

    /** Hands an event to the services. Safe on any thread, and never blocks. */
    void fire(Inbound event);
}
