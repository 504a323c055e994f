package org.signalbox.ra.api.http;

import java.net.URI;
import java.util.concurrent.CompletionStage;

/**
 * Calls other servers, but only those that the operator has configured: the hosts in {@code http.client.hosts}, and those
 * given to {@link #alsoTo}. It follows no redirect and limits an answer's size. Safe on any thread.
 */
public interface WebClient {
    /** Sends once. The stage always completes normally, on the event thread, within the request's time limit. */
    CompletionStage<WebOutcome> send(WebRequest request);

    /** Tells whether {@link #send} would call this URL. Check provisioned URLs with it when they are saved. */
    boolean permits(URI url);

    /** Returns a client that may also call this URL's host and port. Pass only URLs from the configuration file. */
    WebClient alsoTo(URI configured);
}
