package org.signalbox.tools.demo;

import org.signalbox.ra.api.map.MapRequest;
import org.signalbox.tools.sim.CallOutcome;
import org.signalbox.tools.sim.Handset;
import org.signalbox.tools.sim.LabNetwork;

/** Calls to a phone that is off, and the notice that it gets when it is back. */
final class MissedCallScene implements Scene {
    private static final String BOB = "99911000022";
    private static final String CAROL = "99931000023";
    private static final String DAVE = "99931000024";

    @Override
    public String summary() {
        return "Three people call a phone that is off, and it is told of them when it is back.";
    }

    @Override
    public void play(Stage stage) {
        Handset ann = stage.sim().handset("99911000021");

        stage.act("A call to a phone that is off");
        ann.switchOff();
        stage.say(ann + " is switched off, so the network diverts its calls to the node.");
        call(stage, BOB, ann, false);
        stage.sim().hlr().awaitWaiting(ann, LabNetwork.MISSED_CALL_CENTRE);
        stage.say("The node has asked the HLR to say when " + ann + " is back.");
        stage.ladder();

        stage.act("More calls");
        call(stage, CAROL, ann, false);
        call(stage, DAVE, ann, true);
        call(stage, BOB, ann, false);
        stage.check(
                stage.sim().requests(MapRequest.ReportDeliveryStatus.class).size() == 1,
                "the HLR to be asked only once");
        stage.say("The HLR is not asked again.");
        stage.skipLadder();

        stage.act("The phone is back");
        ann.switchOn();
        stage.say(ann + " is switched on.");
        String notice = ann.awaitTexts(1).get(0);
        stage.say("It shows:");
        notice.lines().forEach(line -> stage.say("    " + line));
        stage.check(
                notice.matches("(?s).*\\+" + BOB + "[^\n]* x2\n\\+" + CAROL + ".*"), "both callers, the newest first");
        stage.check(!notice.contains(DAVE), "the withheld number to stay hidden");
        stage.ladder();
    }

    private static void call(Stage stage, String caller, Handset called, boolean withheld) {
        CallOutcome outcome =
                stage.sim().calls().call(caller, called.toString(), withheld).join();
        stage.say((withheld ? "Somebody who withholds their number" : caller) + " calls: " + outcome + ".");
        stage.check(outcome.kind() == CallOutcome.Kind.RELEASED, "the node to release the call");
    }
}
