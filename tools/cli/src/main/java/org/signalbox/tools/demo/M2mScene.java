package org.signalbox.tools.demo;

import org.signalbox.ra.api.map.Ack;
import org.signalbox.tools.sim.Answer;
import org.signalbox.tools.sim.Handset;
import org.signalbox.tools.sim.PairingCode;

/** A boiler that has an IMSI and no number: pairing, both directions, a stranger, and unpairing. */
final class M2mScene implements Scene {
    private static final String BOILER = "7002";

    @Override
    public String summary() {
        return "A boiler with no phone number pairs with a phone, and nobody else can reach it.";
    }

    @Override
    public void play(Stage stage) {
        Handset boiler = stage.sim().device("001019000000002");
        Handset owner = stage.sim().handset("99911000031");
        Handset stranger = stage.sim().handset("99911000032");

        stage.act("Pairing starts at the device");
        stage.say("The boiler is " + boiler + ", with the short code " + BOILER + ".");
        dial(stage, boiler, "*#76*1*" + owner + "#", "A code was sent");
        stage.receive(owner, 1);
        PairingCode code = PairingCode.awaitOn(owner);
        stage.send(owner, code.from(), code.digits());
        stage.receive(boiler, 1);
        stage.receive(owner, 2);
        stage.say("The node had no route to the boiler, so it asked the HLR by IMSI.");
        stage.ladder();

        stage.act("The phone writes, and the boiler answers");
        stage.send(owner, "7000", BOILER + " heat 21");
        stage.check(stage.receive(boiler, 2).text().equals("heat 21"), "the text without the boiler's code");
        stage.say("This time the route was on record.");
        dial(stage, boiler, "*#76*2*" + owner + "*Heating to 21 C#", "Sent");
        stage.check(stage.receive(owner, 3).from().value().equals(BOILER), "an answer from the boiler's code");
        stage.ladder();

        stage.act("A stranger tries");
        stage.check(
                refused(stage, stranger, BOILER).equals(refused(stage, stranger, "7999")),
                "the same refusal as for a device that does not exist");
        stage.say("No device has 7999, and the stranger cannot tell the difference.");
        stage.skipLadder();

        stage.act("The phone unpairs");
        dial(stage, owner, "*#76*0*" + BOILER + "#", "Unpaired");
        refused(stage, owner, BOILER);
        stage.check(boiler.texts().size() == 2, "nothing more to reach the boiler");
        stage.ladder();
    }

    private static void dial(Stage stage, Handset who, String string, String expected) {
        String reply = who.dial(string).join().text();
        stage.say(who + " dials " + string + " and is told: " + reply);
        stage.check(reply.startsWith(expected), "a reply that begins with " + expected);
    }

    private static String refused(Stage stage, Handset from, String to) {
        Answer<Ack> answer = from.send(to, "heat 30").join();
        stage.say(from + " sends to " + to + ": " + answer);
        stage.check(!answer.isAccepted(), "a refusal");
        return answer.toString();
    }
}
