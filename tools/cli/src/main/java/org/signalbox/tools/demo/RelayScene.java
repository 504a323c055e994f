package org.signalbox.tools.demo;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.http.HttpRequest;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.signalbox.ra.api.billing.Finding;
import org.signalbox.ra.api.billing.PartnerAccount;
import org.signalbox.tools.cli.NodeClient;
import org.signalbox.tools.lab.Lab;
import org.signalbox.tools.lab.LabNode;
import org.signalbox.tools.sim.Handset;
import org.signalbox.tools.sim.Simulator;

/** Two operators' centres that hand each other the messages for their subscribers. */
final class RelayScene implements Scene {
    private static final Duration LINK_PATIENCE = Duration.ofSeconds(90);
    private static final int RECEIVED = 0x00;
    private static final int REJECTED = 0x42;

    private final List<LabNode> centres = new ArrayList<>();

    @Override
    public String summary() {
        return "Two centres relay messages, so that the recipient's own centre decides, and their statements agree.";
    }

    @Override
    public void setUp(Lab lab) throws IOException {
        Simulator sim = lab.startSim(lab.topologyWithPartner());
        centres.add(lab.addNode().start());
        centres.add(lab.addPartner().start());
        for (LabNode centre : centres) {
            centre.awaitReady();
        }
        sim.awaitLinks(2, LINK_PATIENCE);
    }

    @Override
    public void play(Stage stage) throws IOException {
        Simulator sim = stage.sim();

        stage.act("The recipient's centre delivers, and reports back");
        send(stage, sim.handset("99911000011"), "99921000001", "Hello over there", RECEIVED);
        stage.receive(sim.handset("99921000001"), 1);
        stage.ladder();

        stage.act("The recipient has blocked the sender");
        send(stage, sim.handset("99911000066"), "99921000002", "Let me in", REJECTED);
        stage.check(sim.handset("99921000002").inbox().isEmpty(), "nothing to reach the recipient");
        stage.ladder();

        stage.act("The recipient forwards to a number in the first network");
        send(stage, sim.handset("99911000012"), "99921000003", "Follow me", RECEIVED);
        stage.receive(sim.handset("99911000004"), 1);
        stage.ladder();

        stage.act("The operators compare their statements");
        NodeClient theirs = centres.get(1).client();
        NodeClient ours = centres.get(0).client();
        byte[] statement = theirs.send(theirs.request("/v1/statements/partner/lines"));
        stage.say("The partner's statement:");
        new String(statement, StandardCharsets.UTF_8).lines().forEach(line -> stage.say("  " + line));
        List<String> findings = new String(
                        ours.send(ours.request("/v1/statements/partner/comparison")
                                .POST(HttpRequest.BodyPublishers.ofByteArray(statement))),
                        StandardCharsets.UTF_8)
                .lines()
                .toList();
        stage.check(findings.size() == 1, "no difference, but found " + findings);
        PartnerAccount account = requireNonNull(
                        ours.read(findings.get(0).getBytes(StandardCharsets.UTF_8), Finding.class)
                                .summary())
                .ours();
        stage.say("The statements agree: " + account.sent().messages() + " sent and "
                + account.received().messages() + " received.");
    }

    private static void send(Stage stage, Handset from, String to, String text, int status) {
        stage.say(from + " sends to +" + to + ", and asks for a status report: " + text);
        from.sendWithReport("+" + to, text).join().value();
        stage.check(from.awaitReports(1).get(0).status() == status, "a status report with TP-ST " + status);
        stage.say(from + " is told: " + (status == RECEIVED ? "delivered" : "rejected"));
    }
}
