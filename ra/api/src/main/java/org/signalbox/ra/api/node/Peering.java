package org.signalbox.ra.api.node;

import java.util.Set;
import java.util.function.BooleanSupplier;

/** Carries bytes between the nodes of a cluster, at most once. Safe on any thread, and never blocks. */
public interface Peering {
    /** Returns this node's number in its cluster, from 0 to 63. */
    int self();
    /** Returns the numbers of the live nodes, this one included. */
    Set<Integer> members();
    /** Tells whether this node is on the side of the cluster that may work. A lone node always is. */
    boolean isQuorate();
    /**
     * Leaves this node's recipients to the others while the condition is false, unless it is false for them too. It is asked
     * on the event thread, five times a second.
     */
    default void workOnlyWhile(BooleanSupplier condition) {}

    /** Calls the listener after the members, the quorum or the ownership of recipients has changed. */
    void onChange(Runnable listener);
    /** Sends to one other node. Bytes for a node that is gone are dropped. */
    void send(int node, String topic, byte[] bytes);
    /** Sends to every other node. */
    void broadcast(String topic, byte[] bytes);

    void listen(String topic, Listener listener);

    /** Called on a cluster thread, in the order of sending. It must not block. */
    interface Listener {
        void onBytes(int from, byte[] bytes);
    }
}
