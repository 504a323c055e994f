package org.signalbox.ra.api.http;

import java.util.concurrent.CompletionStage;

/** Adds routes to the node's HTTP server and to its OpenAPI document. */
public interface HttpRoutes {
    /** Adds a route. Of two paths that match, the one with the earlier literal segment wins. */
    void add(Route route, Handler handler);

    /** Answers requests whose token, role, rate, size and query names have been checked. */
    interface Handler {
        /**
         * Runs on the event thread. It may throw, or fail its stage with, a {@link Problem}; a {@code SettingException},
         * which is a 400 that names the field; or a {@code StoreException}, which is a 503.
         */
        CompletionStage<Response> handle(Request request);
    }
}
