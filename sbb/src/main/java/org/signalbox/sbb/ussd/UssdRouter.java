package org.signalbox.sbb.ussd;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.jspecify.annotations.Nullable;
import org.signalbox.ra.api.http.HttpRoutes;
import org.signalbox.ra.api.http.Problem;
import org.signalbox.ra.api.http.Response;
import org.signalbox.ra.api.http.Role;
import org.signalbox.ra.api.http.Route;
import org.signalbox.ra.api.map.MapError;
import org.signalbox.ra.api.map.MapEvent;
import org.signalbox.ra.api.map.MapRequest;
import org.signalbox.ra.api.node.Metrics;
import org.signalbox.ra.api.node.RateLimit;
import org.signalbox.ra.api.node.Stages;
import org.signalbox.ra.api.service.UssdCommand;
import org.signalbox.ra.api.settings.SettingException;
import org.signalbox.sms.Imsi;
import org.signalbox.sms.Msisdn;
import org.signalbox.sms.NumberPattern;
import org.signalbox.sms.Printable;
import org.signalbox.sms.text.UssdString;

/** Finds the command for a string, whether it came over MAP or over HTTP. */
public final class UssdRouter {
    private static final Logger LOG = LogManager.getLogger(UssdRouter.class);
    private static final String CUT = "...";
    private final Supplier<List<UssdCommand>> commands;
    private final Metrics metrics;
    private final RateLimit logRate = new RateLimit(1);
    private UssdSettings settings;

    UssdRouter(UssdSettings settings, Supplier<List<UssdCommand>> commands, Metrics metrics) {
        this.settings = settings;
        this.commands = commands;
        this.metrics = metrics;
    }

    void change(UssdSettings changed) {
        settings = changed;
    }

    void onProcess(MapEvent.ProcessUssdEvent event) {
        if (!event.claim()) {
            return;
        }
        MapRequest.ProcessUssd request = event.request();
        Optional<String> text = request.string().text();
        if (!NumberPattern.anyMatches(settings.acceptFrom(), event.calling().digits())) {
            if (logRate.tryAcquire()) {
                LOG.warn(
                        "Refused USSD from {}: its title is not in services.ussd.accept-from",
                        Printable.of(event.calling().digits()));
            }
            refuse(event, MapError.CALL_BARRED, "calling-title");
        } else if (request.imsi() == null && request.msisdn() == null) {
            refuse(event, MapError.DATA_MISSING, "no-subscriber");
        } else if (text.isEmpty()) {
            refuse(event, MapError.UNKNOWN_ALPHABET, "alphabet");
        } else {
            Stages.then(
                    run(new UssdCommand.Call(request.imsi(), request.msisdn(), text.get())),
                    reply -> event.accept(fitted(reply)),
                    failure -> {
                        if (logRate.tryAcquire()) {
                            LOG.warn("A USSD command failed", failure);
                        }
                        refuse(event, MapError.SYSTEM_FAILURE, "failed");
                    });
        }
    }

    void addTo(HttpRoutes routes) {
        routes.add(
                Route.post("/v1/ussd", "Runs a string that a subscriber dialled, for an HLR or a USSD gateway")
                        .roles(Role.OPERATOR, Role.APPLICATION)
                        .body(Dialled.class)
                        .returns(200, Reply.class),
                request -> {
                    if (request.caller().role() == Role.APPLICATION
                            && !settings.gateways().contains(request.caller().name())) {
                        throw Problem.forbidden("this token is not among services.ussd.gateways");
                    }
                    Dialled dialled = request.body(Dialled.class);
                    return run(new UssdCommand.Call(dialled.imsi(), dialled.msisdn(), dialled.text()))
                            .thenApply(reply -> Response.ok(new Reply(reply)));
                });
    }

    private CompletionStage<String> run(UssdCommand.Call call) {
        Optional<UssdCommand> command = commands.get().stream()
                .filter(known -> call.text().startsWith(known.prefix())
                        || call.text().equals(known.prefix().replaceFirst("\\*$", "#")))
                .max(Comparator.comparing(known -> known.prefix().length()));
        metrics.counter(
                        "ussd_requests",
                        "code",
                        command.map(UssdCommand::prefix).orElse("unknown"))
                .increment();
        return command.map(found -> completedFuture(call).thenCompose(found::run))
                .orElseGet(() -> completedFuture("Unknown code. Codes begin with "
                        + commands.get().stream()
                                .map(UssdCommand::prefix)
                                .sorted()
                                .collect(Collectors.joining(" "))));
    }
    /** A reply beyond one USSD string shows that it was cut. */
    private static UssdString fitted(String reply) {
        String shown = reply;
        for (int end = Math.min(reply.codePointCount(0, reply.length()), 200); !UssdString.fits(shown); end--) {
            shown = reply.substring(0, reply.offsetByCodePoints(0, end)) + CUT;
        }
        return UssdString.of(shown);
    }

    private void refuse(MapEvent.ProcessUssdEvent event, int error, String reason) {
        metrics.counter("ussd_refused", "reason", reason).increment();
        event.refuse(MapError.of(error));
    }

    /** Who dialled what. A device has only an IMSI. */
    public record Dialled(@Nullable Imsi imsi, @Nullable Msisdn msisdn, String text) {
        private static final int LONGEST = 2000;

        public Dialled {
            if (imsi == null && msisdn == null) {
                throw new SettingException("msisdn", "expected an msisdn, an imsi or both");
            }
            if (text.length() > LONGEST) {
                throw new SettingException("text", "expected up to " + LONGEST + " characters");
            }
        }
    }
    /** What the subscriber is shown. */
    public record Reply(String text) {}
}
