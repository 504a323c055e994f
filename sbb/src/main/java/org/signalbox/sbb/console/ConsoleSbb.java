package org.signalbox.sbb.console;

import static java.util.concurrent.CompletableFuture.completedFuture;

import org.signalbox.ra.api.http.HttpRoutes;
import org.signalbox.ra.api.http.Response;
import org.signalbox.ra.api.http.Route;
import org.signalbox.ra.api.service.BaseSbb;
import org.signalbox.ra.api.service.Node;

/** Serves the console. */
public abstract class ConsoleSbb extends BaseSbb {
    @Override
    protected void start(Node node) {
        String title = node.settings(ConsoleSettings.class).title();
        HttpRoutes routes = node.require(HttpRoutes.class);
        ConsoleFiles.addTo(routes);
        routes.add(
                Route.get("/v1/console", "Show the console's title, and the name and role of the token")
                        .returns(200, ConsoleSession.class),
                request -> completedFuture(Response.ok(new ConsoleSession(
                        title, request.caller().name(), request.caller().role()))));
    }
}
