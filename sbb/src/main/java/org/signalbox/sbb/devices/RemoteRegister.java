package org.signalbox.sbb.devices;

import java.net.URI;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.signalbox.ra.api.http.Json;
import org.signalbox.ra.api.http.Problem;
import org.signalbox.ra.api.http.WebClient;
import org.signalbox.ra.api.http.WebOutcome;
import org.signalbox.ra.api.http.WebRequest;
import org.signalbox.ra.api.node.Environment;
import org.signalbox.ra.api.settings.Secret;
import org.signalbox.sms.Octets;

/** The register in a management server. Whatever is not a clear answer to the question counts as no answer. */
final class RemoteRegister implements Register {
    private static final String ALARM = "device-server";

    private final DevicesSettings.Server server;
    private final WebClient web;
    private final Json json;
    private final Environment node;

    RemoteRegister(DevicesSettings.Server server, WebClient web, Json json, Environment node) {
        this.server = server;
        this.web = web.alsoTo(server.url());
        this.json = json;
        this.node = node;
    }

    @Override
    public CompletionStage<Standing> lookUp(Query query) {
        String parameters = Stream.of(
                        parameter("device", query.device()),
                        parameter("imsi", query.imsi()),
                        parameter("number", query.number()),
                        parameter("account", query.account()))
                .flatMap(Optional::stream)
                .collect(Collectors.joining("&"));
        return ask(
                WebRequest.get(url(RegisterRoutes.STANDING + "?" + parameters)), Standing.class, query::isAnsweredBy);
    }

    @Override
    public CompletionStage<Invitation> invite(Invite invite) {
        return ask(post(RegisterRoutes.INVITATIONS, invite), Invitation.class, any -> true);
    }

    @Override
    public CompletionStage<Standing> confirm(Confirm confirm) {
        return ask(
                post(RegisterRoutes.CONFIRMATIONS, confirm),
                Standing.class,
                answer -> answer.pairing() == null
                        || confirm.phone().equals(answer.pairing().phone()));
    }

    @Override
    public CompletionStage<Removal> unpair(Unpair unpair) {
        return ask(post(RegisterRoutes.REMOVALS, unpair), Removal.class, any -> true);
    }

    @Override
    public CompletionStage<?> locate(Device device) {
        return call(post(RegisterRoutes.LOCATIONS, device), body -> true);
    }

    private static Optional<String> parameter(String name, @Nullable Object value) {
        return Optional.ofNullable(value).map(given -> name + "=" + WebRequest.escape(given.toString()));
    }

    private WebRequest post(String route, Record body) {
        return WebRequest.postJson(url(route), json.write(body));
    }

    private URI url(String route) {
        return URI.create(server.url().toString().replaceFirst("/$", "") + route);
    }

    private <T extends Record> CompletionStage<T> ask(WebRequest request, Class<T> type, Predicate<T> fitsQuestion) {
        return call(request, body -> {
            T answer;
            try {
                answer = json.readTolerantly(body.toArray(), type);
            } catch (Problem unreadable) {
                throw failure("its answer cannot be read");
            }
            if (!fitsQuestion.test(answer)) {
                throw failure("it answered for another device or partner");
            }
            return answer;
        });
    }

    /** A 404 is a failure too: a wrong URL must not end every waiting message as unpaired. */
    private <T> CompletionStage<T> call(WebRequest request, Function<Octets, T> read) {
        Secret token = server.token();
        return web.send((token == null ? request : request.withToken(token)).within(server.timeout()))
                .thenApply(outcome -> {
                    if (!(outcome instanceof WebOutcome.Answered answer)) {
                        throw failure(
                                ((WebOutcome.Failed) outcome).fault().name().toLowerCase(Locale.ROOT));
                    }
                    if (!answer.isSuccess()) {
                        throw failure("status " + answer.status());
                    }
                    T result = read.apply(answer.body());
                    node.alarms().clear(ALARM);
                    node.metrics()
                            .counter("device_server_calls", "result", "answered")
                            .increment();
                    return result;
                });
    }

    private RuntimeException failure(String cause) {
        String description = "The device server at " + server.url().getHost() + " cannot be used: " + cause;
        node.alarms().raise(ALARM, description);
        node.metrics().counter("device_server_calls", "result", "failed").increment();
        return Problem.unavailable(description);
    }
}
