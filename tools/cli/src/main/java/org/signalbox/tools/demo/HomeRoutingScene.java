package org.signalbox.tools.demo;

import org.signalbox.ra.api.map.Ack;
import org.signalbox.ra.api.map.Routing;
import org.signalbox.sms.GlobalTitle;
import org.signalbox.tools.sim.Answer;
import org.signalbox.tools.sim.Handset;
import org.signalbox.tools.sim.LabNetwork;
import org.signalbox.tools.sim.ServiceCentre;

/** Home routing, and the profiles that it lets apply to other centres' messages. */
final class HomeRoutingScene implements Scene {
    private static final String ABROAD = "99931000001";
    private static final String GREETING = "Greetings from abroad";

    @Override
    public String summary() {
        return "A foreign SMSC delivers through the node, which hides the subscriber, filters and forwards.";
    }

    @Override
    public void play(Stage stage) {
        ServiceCentre foreign = stage.sim().foreignCentre();
        Handset ann = stage.sim().handset("99911000011");

        stage.act("The foreign SMSC learns nothing about the subscriber");
        Routing routing = foreign.route(ann.number()).join().value();
        stage.say("It asks for " + ann + ", and is told IMSI " + routing.imsi() + " at "
                + routing.node().title() + ".");
        stage.say("The truth is IMSI " + ann.imsi() + " at " + LabNetwork.MSC + ".");
        stage.check(
                !routing.imsi().equals(ann.imsi()) && routing.node().title().equals(LabNetwork.NODE),
                "the real route to be hidden");
        stage.check(foreign.forward(routing, ABROAD, GREETING).join().isAccepted(), "the message to be accepted");
        stage.check(stage.receive(ann, 1).text().equals(GREETING), "the text that was sent");
        stage.ladder();

        stage.act("The answer is of no use to anybody else");
        ServiceCentre stranger = stage.sim().centre(new GlobalTitle("99930000002"));
        Answer<Ack> answer = stranger.forward(routing, ABROAD, "Spam").join();
        stage.say("The SMSC " + stranger.title() + " sends to that IMSI, and is " + answer + ".");
        stage.check(!answer.isAccepted() && ann.texts().size() == 1, "the message to be refused");
        stage.ladder();

        stage.act("A filter");
        Handset bob = stage.sim().handset("99911000005");
        stage.say(bob + " filters the word \"lottery\".");
        deliver(stage, bob, "You have won the LOTTERY");
        deliver(stage, bob, GREETING);
        stage.check(stage.receive(bob, 1).text().equals(GREETING), "only the second message to arrive");
        stage.ladder();

        stage.act("Forwarding");
        Handset away = stage.sim().handset("99911000003");
        Handset target = stage.sim().handset("99911000004");
        stage.say(away + " forwards to " + target + ".");
        deliver(stage, away, GREETING);
        stage.check(
                stage.receive(target, 1).text().equals(GREETING) && away.inbox().isEmpty(),
                "the message to be forwarded");
        stage.ladder();
    }

    private static void deliver(Stage stage, Handset to, String text) {
        stage.say("The foreign SMSC sends to " + to + ": " + text);
        Answer<Ack> answer =
                stage.sim().foreignCentre().deliver(ABROAD, to.number(), text).join();
        stage.check(answer.isAccepted(), "the message to be accepted, but the answer was " + answer);
    }
}
