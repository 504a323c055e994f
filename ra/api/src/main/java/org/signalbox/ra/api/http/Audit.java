package org.signalbox.ra.api.http;

import java.util.concurrent.CompletionStage;
import org.signalbox.ra.api.state.Documents;

/**
 * The record of who changed or saw what. The admin service publishes it and starts last, so look for it when a request
 * comes. An action is a verb such as {@code show-text}; a subject is like {@code messages/ID}, and holds no message text.
 */
public interface Audit {
    /** Adds a record to a transaction, so that it is kept if and only if the change is. */
    void record(Documents documents, Caller caller, String action, String subject);

    /** Stores a record on its own. Show the text only once the stage has completed. */
    CompletionStage<?> record(Caller caller, String action, String subject);
}
