package org.signalbox.tools.demo;

import org.signalbox.tools.sim.Handset;
import org.signalbox.tools.sim.LabNetwork;

/** The message centre at its main job. */
final class DeliveryScene implements Scene {
    private static final String GREETING = "Hello from Signalbox";
    private static final String REMINDER = "Call me when you land";

    @Override
    public String summary() {
        return "A message goes from handset to handset, and another waits for a handset that is off.";
    }

    @Override
    public void play(Stage stage) {
        Handset ann = stage.sim().handset("99911000011");
        Handset bob = stage.sim().handset("99911000012");

        stage.act("A delivery");
        stage.send(ann, "+" + bob, GREETING);
        stage.check(stage.receive(bob, 1).text().equals(GREETING), "the text that was sent");
        stage.ladder();

        stage.act("A handset that is switched off");
        bob.switchOff();
        stage.say(bob + " is switched off.");
        stage.send(ann, "+" + bob, REMINDER);
        stage.sim().hlr().awaitWaiting(bob, LabNetwork.NODE);
        stage.say("The node keeps the message, and has asked the HLR to say when " + bob + " is back.");
        stage.check(bob.texts().size() == 1, "nothing to reach a handset that is off");
        bob.switchOn();
        stage.say(bob + " is switched on.");
        stage.check(stage.receive(bob, 2).text().equals(REMINDER), "the text that was sent");
        stage.ladder();
    }
}
