package org.signalbox.ra.ss7.link;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A signalling point's state at one moment. */
public record LinkStatus(
        String pointCode,
        List<Link> associations,
        List<Server> applicationServers,
        List<Destination> destinations,
        List<Route> routes) {

    /** An association. The problem is the last reason why it is not active. */
    public record Link(
            String name,
            String transport,
            String local,
            String remote,
            State state,
            long sent,
            long received,
            int queued,
            @Nullable String problem) {}

    /** An application server, and those of its associations that carry its traffic. */
    public record Server(
            String name,
            String role,
            @Nullable Long routingContext,
            String trafficMode,
            State state,
            List<String> active) {}

    /** A point code. */
    public record Destination(String pointCode, DestinationState state) {}

    /** A global-title route. */
    public record Route(String match, List<String> to, List<String> backup, RouteState state) {}

    /** How far an association or an application server has come. */
    public enum State {
        DOWN,
        CONNECTED,
        INACTIVE,
        STANDBY,
        ACTIVE
    }

    /** Where a route's traffic goes now. */
    public enum RouteState {
        AVAILABLE,
        BACKUP,
        CONGESTED,
        UNAVAILABLE
    }
}
