package org.signalbox.ra.api.path;

import java.util.List;
import java.util.Optional;
import org.signalbox.ra.api.state.Documents;
import org.signalbox.ra.api.state.History;
import org.signalbox.sms.MessageId;

/** The messages and documents, inside one transaction. Queues that it touches are woken after the commit. */
public interface Ledger {
    Documents documents();

    History history();
    /** Stores a message as it is. It needs a destination, and no step sees it: pass it through {@link MessagePath#screen}. */
    void enqueue(Message message);
    /** Returns a message that has no final outcome yet. */
    Optional<Message> find(MessageId id);
    /** Tells whether a leg has handed the message to somebody else, so that it can be neither changed nor recalled. */
    boolean isHandedOver(MessageId id);

    /** Lists the start of a destination's queue. */
    List<Message> waiting(Destination destination, int limit);
    /** Rewrites a waiting message, to release or replace it, or to move it to a new destination. False if it is gone. */
    boolean update(Message message);
    /** Gives a message its final outcome, record and report. Returns false if it has one already. */
    boolean settle(MessageId id, Outcome outcome);

    /** Gives a message that was never stored its outcome, with all that settling one does. */
    void record(Message message, Outcome outcome);
}
