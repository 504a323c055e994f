package org.signalbox.tools.demo;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.io.IOException;
import java.io.InputStream;
import java.time.Clock;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.BiFunction;
import org.signalbox.ra.api.http.HttpRoutes;
import org.signalbox.ra.api.http.Problem;
import org.signalbox.ra.api.http.Request;
import org.signalbox.ra.api.http.Response;
import org.signalbox.ra.api.http.Role;
import org.signalbox.ra.api.http.Route;
import org.signalbox.sms.Address;
import org.signalbox.tools.demo.HandsetScreen.Activity;
import org.signalbox.tools.demo.HandsetScreen.HandsetView;
import org.signalbox.tools.demo.HandsetScreen.Line;
import org.signalbox.tools.sim.Answer;
import org.signalbox.tools.sim.Handset;
import org.signalbox.tools.sim.Simulator;
import org.signalbox.tools.sim.SimulatorException;

/** The simulator's handsets over the lab node's HTTP server, for operators only. The console finds them and adds a page. */
final class HandsetRoutes {
    private static final String HANDSET = "/v1/lab/handsets/{number}";
    private static final int IMSI_DIGITS = 15;

    private final Simulator sim;
    private final Clock clock;
    private final Executor events;
    private final Map<Handset, HandsetScreen> screens = new ConcurrentHashMap<>();

    HandsetRoutes(Simulator sim, Clock clock, Executor events) {
        this.sim = sim;
        this.clock = clock;
        this.events = events;
    }

    void addTo(HttpRoutes routes) throws IOException {
        addFile(routes, "handsets.js", "text/javascript");
        addFile(routes, "handsets.css", "text/css");
        add(
                routes,
                Route.get(HANDSET, "Show a simulated handset").roles(Role.OPERATOR),
                (screen, request) -> completedFuture(true));
        add(
                routes,
                Route.put(HANDSET + "/power", "Switch a simulated handset off or on")
                        .body(Power.class),
                HandsetRoutes::power);
        add(
                routes,
                Route.post(HANDSET + "/messages", "Send a text from a simulated handset")
                        .body(TextToSend.class),
                this::send);
        add(
                routes,
                Route.post(HANDSET + "/calls", "Call from a simulated handset").body(CallToPlace.class),
                this::call);
        add(
                routes,
                Route.post(HANDSET + "/ussd", "Dial USSD from a simulated handset")
                        .body(UssdToDial.class),
                this::dial);
    }

    private void add(HttpRoutes routes, Route route, BiFunction<HandsetScreen, Request, CompletionStage<?>> action) {
        routes.add(route.returns(200, HandsetView.class), request -> {
            HandsetScreen screen = screens.computeIfAbsent(
                    request.path("number", this::find), handset -> new HandsetScreen(handset, clock));
            try {
                // A full inbox takes too long to read on the node's event thread.
                return action.apply(screen, request)
                        .thenApplyAsync(done -> Response.ok(screen.view()))
                        .whenCompleteAsync((response, failure) -> {}, events);
            } catch (SimulatorException e) {
                throw Problem.conflict(String.valueOf(e.getMessage()));
            }
        });
    }

    private Handset find(String number) {
        return number.length() == IMSI_DIGITS ? sim.device(number) : sim.handset(number);
    }

    private static CompletionStage<?> power(HandsetScreen screen, Request request) {
        if (request.body(Power.class).on()) {
            screen.handset().switchOn();
        } else {
            screen.handset().switchOff();
        }
        return completedFuture(true);
    }

    private CompletionStage<?> send(HandsetScreen screen, Request request) {
        TextToSend body = request.body(TextToSend.class);
        Problem.parsing("to", body.to(), Address::parse);
        Instant time = clock.instant();
        return Problem.parsing("text", body.text(), text -> screen.handset().send(body.to(), text))
                .thenAccept(answer ->
                        screen.note(new Line(time, Activity.SENT, body.to(), body.text(), answer.toString())));
    }

    private CompletionStage<?> call(HandsetScreen screen, Request request) {
        Handset caller = screen.handset();
        if (!caller.isOn()) {
            throw Problem.conflict(caller + " is switched off");
        }
        String to = request.body(CallToPlace.class).to();
        Instant time = clock.instant();
        return Problem.parsing("to", to, number -> sim.calls().call(caller.number(), number))
                .thenAccept(outcome -> screen.note(new Line(time, Activity.CALLED, to, "", outcome.toString())));
    }

    private CompletionStage<?> dial(HandsetScreen screen, Request request) {
        String text = request.body(UssdToDial.class).text();
        Instant time = clock.instant();
        return Problem.parsing("text", text, screen.handset()::dial)
                .thenAccept(answer -> screen.note(new Line(time, Activity.DIALLED, "", text, shown(answer))));
    }

    private static String shown(Answer<?> answer) {
        return answer.isAccepted() ? answer.text() : answer.toString();
    }

    private static void addFile(HttpRoutes routes, String name, String mediaType) throws IOException {
        try (InputStream in = HandsetRoutes.class.getResourceAsStream(name)) {
            if (in == null) {
                throw new IOException("The demo's file " + name + " is missing.");
            }
            Response file = Response.bytes(mediaType + "; charset=utf-8", in.readAllBytes());
            routes.add(
                    Route.get("/console/" + name, "Get a file of the handsets' page")
                            .open()
                            .produces(mediaType),
                    request -> completedFuture(file));
        }
    }

    /** Whether a handset is to be on. */
    public record Power(boolean on) {}

    /** A text, and its recipient as dialled. */
    public record TextToSend(String to, String text) {}

    /** The international number to call. */
    public record CallToPlace(String to) {}

    /** A string such as {@code *143*5#}. */
    public record UssdToDial(String text) {}
}
