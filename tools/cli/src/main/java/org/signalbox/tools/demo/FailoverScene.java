package org.signalbox.tools.demo;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.signalbox.tools.lab.Lab;
import org.signalbox.tools.lab.LabNode;
import org.signalbox.tools.sim.Handset;
import org.signalbox.tools.sim.LabNetwork;
import org.signalbox.tools.sim.Simulator;

/** A cluster that loses a node. */
final class FailoverScene implements Scene {
    private static final int RECIPIENTS = 4;
    private final List<LabNode> nodes = new ArrayList<>();

    @Override
    public String summary() {
        return "Two nodes share the work. One is killed, and the other delivers all that either had acknowledged.";
    }

    @Override
    public void setUp(Lab lab) throws IOException {
        Simulator sim = lab.startSim(lab.topology(2));
        nodes.add(lab.addNode("lab-a.yaml", 0, "data").start().awaitReady());
        nodes.add(lab.addNode("lab-b.yaml", 0, "data").spawn());
        sim.awaitLinks();
    }

    @Override
    public void play(Stage stage) {
        Simulator sim = stage.sim();
        Handset ann = sim.handset("99911000011");
        List<Handset> friends = IntStream.range(0, RECIPIENTS)
                .mapToObj(i -> sim.handset("9991100002" + i))
                .toList();
        stage.act("Messages wait for handsets that are off");
        for (Handset friend : friends) {
            friend.switchOff();
            stage.send(ann, "+" + friend, "Hello " + friend);
            sim.hlr().awaitWaiting(friend, LabNetwork.NODE);
        }
        stage.skipLadder();
        stage.act("A node dies");
        nodes.get(1).kill();
        stage.say("Node B is ended with kill -9, and the handsets are switched on.");
        friends.forEach(Handset::switchOn);
        for (Handset friend : friends) {
            stage.check(stage.receive(friend, 1).text().equals("Hello " + friend), "the text that was sent");
        }
        stage.ladder();
    }
}
