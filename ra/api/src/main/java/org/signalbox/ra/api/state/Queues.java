package org.signalbox.ra.api.state;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.signalbox.sms.MessageId;

/** The stored messages, in order of arrival for each queue. */
public interface Queues {
    /** Adds a message at the end of the queue. Returns whether it is the only one there. */
    boolean append(String queue, Queued entry);
    /** Rewrites a message in its place. Returns false if it is gone. */
    boolean update(Queued entry);
    /** Moves a message to the end of another queue. Returns false if it is gone. */
    boolean move(String queue, Queued entry);

    boolean remove(MessageId id);

    Optional<Queued> find(MessageId id);
    /** Lists the start of a queue. */
    List<Queued> list(String queue, int limit);
    /** Lists the start of a queue without the messages that are held beyond this time. */
    List<Queued> ready(String queue, Instant now, int limit);
    /** Lists the messages of a queue whose validity has ended. */
    List<Queued> expired(String queue, Instant now, int limit);
    /** Makes no message that is ready now due before {@code until}, or before its own expiry if that is sooner. */
    void postpone(String queue, Instant now, Instant until);
    /** Makes the first ready message due now. Returns false if there is none. */
    boolean hasten(String queue, Instant now);
    /** Lists this node's queues that have a message due, the earliest first, after skipping some messages. */
    List<String> due(Instant now, int skip, int limit);
    /** Tells whether the database still has this node as the queue's worker. It fences off a node that was paused. */
    boolean isMine(String queue);

    int size(String queue);
    /** Returns the number of stored messages. */
    long size();
    /** Lists messages from or to an address value, or all for an empty one, the newest first. */
    List<Queued> search(String address, @Nullable MessageId before, int limit);
}
