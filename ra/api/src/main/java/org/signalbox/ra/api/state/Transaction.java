package org.signalbox.ra.api.state;

/** The database, for the length of one piece of work. */
public interface Transaction {
    Documents documents();
    /** Returns the queues. They are the centre's: other services go through the message path. */
    Queues queues();

    History history();
}
