package org.signalbox.sbb.profiles;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.net.URI;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import org.signalbox.ra.api.http.Json;
import org.signalbox.ra.api.http.Problem;
import org.signalbox.ra.api.http.WebClient;
import org.signalbox.ra.api.http.WebOutcome;
import org.signalbox.ra.api.http.WebRequest;
import org.signalbox.ra.api.node.Environment;
import org.signalbox.ra.api.settings.Secret;
import org.signalbox.ra.api.settings.SettingException;
import org.signalbox.sms.Msisdn;

/** The profiles in a server that is asked over HTTP. Event thread only. */
final class RemoteProfiles implements Profiles {
    private static final String ALARM = "profile-server";
    private static final int MOST_REMEMBERED = 100_000;

    private final ProfilesSettings.Server server;
    private final WebClient web;
    private final Json json;
    private final Environment node;
    private final Map<Msisdn, Answer> answers = new LinkedHashMap<>(16, 0.75f, true);
    private final Map<Msisdn, CompletionStage<Profile>> asking = new HashMap<>();

    RemoteProfiles(ProfilesSettings.Server server, WebClient web, Json json, Environment node) {
        this.server = server;
        this.web = web.alsoTo(server.url());
        this.json = json;
        this.node = node;
    }

    @Override
    public CompletionStage<Profile> of(Msisdn subscriber) {
        Answer known = answers.get(subscriber);
        if (known != null
                && known.asked().plus(server.cache()).isAfter(node.clock().instant())) {
            return completedFuture(known.profile());
        }
        CompletionStage<Profile> underWay = asking.get(subscriber);
        if (underWay != null) {
            return underWay;
        }
        CompletionStage<Profile> asked = call(subscriber, WebRequest.get(url(ProfileRoutes.RULES, subscriber)));
        asking.put(subscriber, asked);
        return asked.whenComplete((profile, failure) -> asking.remove(subscriber, asked));
    }

    @Override
    public CompletionStage<Profile> forScreening(Msisdn subscriber) {
        return server.onFailure() == ProfilesSettings.OnFailure.REFUSE
                ? of(subscriber)
                : of(subscriber).exceptionally(failure -> {
                    Answer last = answers.get(subscriber);
                    return last == null ? Profile.empty(subscriber) : last.profile();
                });
    }

    @Override
    public CompletionStage<Profile> change(Msisdn subscriber, ProfileChange change) {
        return call(subscriber, WebRequest.postJson(url(ProfileRoutes.CHANGES, subscriber), json.write(change)));
    }

    private URI url(String route, Msisdn subscriber) {
        return URI.create(
                server.url().toString().replaceFirst("/$", "") + route.replace("{number}", subscriber.digits()));
    }

    private CompletionStage<Profile> call(Msisdn subscriber, WebRequest request) {
        Secret token = server.token();
        Instant asked = node.clock().instant();
        return web.send((token == null ? request : request.withToken(token)).within(server.timeout()))
                .thenApply(outcome -> {
                    Profile profile = read(subscriber, request, outcome);
                    node.alarms().clear(ALARM);
                    node.metrics()
                            .counter("profile_server_calls", "result", "answered")
                            .increment();
                    // A slow answer from before a change must not take the place of the change.
                    answers.merge(
                            subscriber,
                            new Answer(profile, asked),
                            (old, fresh) -> old.asked().isAfter(asked) ? old : fresh);
                    if (answers.size() > MOST_REMEMBERED) {
                        answers.remove(answers.keySet().iterator().next());
                    }
                    return profile;
                });
    }

    /** A 404 is a failure too: a wrong URL must not look as if nobody had a profile. */
    private Profile read(Msisdn subscriber, WebRequest request, WebOutcome outcome) {
        if (!(outcome instanceof WebOutcome.Answered answer)) {
            throw failure(((WebOutcome.Failed) outcome).fault().name().toLowerCase(Locale.ROOT));
        }
        if (answer.status() == 400 && request.method().equals("POST")) {
            throw new SettingException("change", "expected a change that the profile server allows");
        }
        if (answer.status() != 200) {
            throw failure("status " + answer.status());
        }
        try {
            Profile profile = json.readTolerantly(answer.body().toArray(), Profile.class);
            if (!profile.number().equals(subscriber)) {
                throw failure("it gave another subscriber's profile");
            }
            return profile;
        } catch (Problem unreadable) {
            throw failure("its answer is not a profile");
        }
    }

    private RuntimeException failure(String cause) {
        String description = "The profile server at " + server.url().getHost() + " cannot be used: " + cause;
        node.alarms().raise(ALARM, description);
        node.metrics().counter("profile_server_calls", "result", "failed").increment();
        return Problem.unavailable(description);
    }

    private record Answer(Profile profile, Instant asked) {}
}
