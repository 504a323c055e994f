package org.signalbox.tools.demo;

import static java.util.Objects.requireNonNullElse;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.http.HttpRequest;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import org.signalbox.tools.cli.NodeClient;
import org.signalbox.tools.sim.Handset;

/** An IM service takes a subscriber's messages while she is online there. The scene plays the service's server. */
public final class PresenceScene implements Scene {
    private static final String ADA = "99911000017";
    private static final String USER = "/v1/presence/chat/" + ADA;

    private final BlockingQueue<byte[]> posted = new ArrayBlockingQueue<>(16);

    /** As much of a webhook's call as the scene shows. */
    public record Posted(String from, String to, String text) {}

    @Override
    public String summary() {
        return "A message for a mobile number goes to the IM service where its holder is online.";
    }

    @Override
    public void play(Stage stage) throws IOException {
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            try (exchange) {
                exchange.sendResponseHeaders(
                        posted.offer(exchange.getRequestBody().readAllBytes()) ? 204 : 503, -1);
            }
        });
        server.start();
        try {
            call(
                    stage.lab().node().client(),
                    "PUT",
                    "/v1/accounts/chat",
                    Map.of(
                            "name",
                            "chat",
                            "webhook",
                            "http://127.0.0.1:" + server.getAddress().getPort(),
                            "webhookSecret",
                            UUID.randomUUID().toString()));
            tell(stage, NodeClient.of(stage.lab().node().url(), "chat-token"));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException();
        } finally {
            server.stop(0);
        }
    }

    private void tell(Stage stage, NodeClient chat) throws IOException, InterruptedException {
        Handset ada = stage.sim().handset(ADA);
        Handset ben = stage.sim().handset("99911000018");

        stage.act("The service binds Ada's number, with a code that only her handset gets");
        call(chat, "POST", USER + "/binding", Map.of());
        String code = stage.receive(ada, 1).text().replaceFirst("\\D*(\\d+).*", "$1");
        call(chat, "PUT", USER + "/binding", Map.of("code", code));
        stage.say("She enters the code in the service, which passes it to the node.");
        stage.skipLadder();

        stage.act("She is online, so Ben's message goes to the service and nothing goes to her handset");
        call(chat, "PUT", USER, Map.of());
        stage.send(ben, ADA, "Lunch at one?");
        byte[] body = requireNonNullElse(posted.poll(1, TimeUnit.MINUTES), new byte[0]);
        stage.check(body.length > 0, "a call to the service's webhook");
        Posted message = chat.read(body, Posted.class);
        stage.say("The service gets, from " + message.from() + " for " + message.to() + ": " + message.text());
        stage.ladder();

        stage.act("She answers in the service, and Ben sees her own number");
        call(
                chat,
                "POST",
                "/v1/messages",
                Map.of("from", message.to(), "to", message.from(), "text", "Yes, see you there"));
        stage.check(stage.receive(ben, 1).from().value().equals(ADA), "Ada's number as the sender");
        stage.ladder();

        stage.act("She goes offline, and the next message reaches her handset");
        call(chat, "DELETE", USER, Map.of());
        stage.send(ben, ADA, "I am outside");
        stage.receive(ada, 2);
        stage.ladder();

        stage.act("She undoes the binding");
        stage.say(ada + " dials *145*2# and sees: " + ada.dial("*145*2#").join().text());
        try {
            call(chat, "PUT", USER, Map.of());
            stage.check(false, "the service to be refused");
        } catch (NodeClient.Failure refused) {
            stage.check(refused.status() == 404, "a refusal of the unbound number");
            stage.say("The service says that she is online, and is refused: " + refused.getMessage());
        }
    }

    private static void call(NodeClient node, String method, String path, Map<String, String> body) throws IOException {
        HttpRequest.Builder request = node.request(path);
        node.send(
                body.isEmpty()
                        ? request.method(method, HttpRequest.BodyPublishers.noBody())
                        : request.header("Content-Type", "application/json")
                                .method(
                                        method,
                                        HttpRequest.BodyPublishers.ofByteArray(
                                                node.json().write(body))));
    }
}
