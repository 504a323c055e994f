package org.signalbox.sbb.profiles;

import java.util.Optional;
import org.signalbox.ra.api.http.Audit;
import org.signalbox.ra.api.http.HttpRoutes;
import org.signalbox.ra.api.http.Response;
import org.signalbox.ra.api.http.Route;
import org.signalbox.ra.api.service.Node;
import org.signalbox.ra.api.state.Store;
import org.signalbox.sms.Msisdn;

/** What makes a node the profile server of others. */
final class ProfileRoutes {
    static final String RULES = "/v1/profiles/{number}/rules";
    static final String CHANGES = "/v1/profiles/{number}/changes";

    private ProfileRoutes() {}

    static void add(HttpRoutes routes, StoredProfiles profiles, Node node) {
        Store store = node.require(Store.class);
        routes.add(
                Route.get(RULES, "Give the profile that applies to a subscriber, which is empty if they have none")
                        .returns(200, Profile.class),
                request -> profiles.of(request.path("number", Msisdn::parse)).thenApply(Response::ok));
        routes.add(
                Route.post(CHANGES, "Block or unblock one sender, or set or end forwarding")
                        .body(ProfileChange.class)
                        .returns(200, Profile.class),
                request -> {
                    Msisdn number = request.path("number", Msisdn::parse);
                    ProfileChange change = request.body(ProfileChange.class);
                    Optional<Audit> audit = node.find(Audit.class);
                    return store.write(transaction -> {
                        audit.ifPresent(log ->
                                log.record(transaction.documents(), request.caller(), "change", "profiles/" + number));
                        return Response.ok(profiles.change(transaction.documents(), number, change));
                    });
                });
    }
}
