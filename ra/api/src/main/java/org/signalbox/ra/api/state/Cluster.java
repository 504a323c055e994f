package org.signalbox.ra.api.state;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletionStage;

/** What the nodes share in memory, and which of them works which key. A single node is a cluster of one. */
public interface Cluster {
    /** Returns a map with one synchronous backup. It outlives any one node, but not a stop of them all. */
    <T> LiveMap<T> map(Kind<T> kind);
    /** Returns the number of the node that works this key, or -1 while nobody does. Safe on any thread. */
    int ownerOf(String key);

    /** Tells whether this node may act on the key now. It turns false when a handover begins, and after a pause. */
    boolean owns(String key);

    /** Delays the handover of a key that this node owns until the returned task is run. Event thread only. */
    Optional<Runnable> hold(String key);

    /** Entries that expire. Stages complete on the event thread, and fail if this node is cut off. */
    interface LiveMap<T> {
        CompletionStage<Optional<T>> get(String key);

        CompletionStage<?> put(String key, T value, Duration life);
        /** Returns whether the key was free. */
        CompletionStage<Boolean> putIfAbsent(String key, T value, Duration life);
        /** Returns what was there. Of two callers, only one gets it. */
        CompletionStage<Optional<T>> remove(String key);
    }
}
