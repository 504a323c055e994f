package org.signalbox.tools.demo;

import org.signalbox.ra.api.map.Ack;
import org.signalbox.tools.sim.Answer;
import org.signalbox.tools.sim.Handset;
import org.signalbox.tools.sim.InboxMessage;
import org.signalbox.tools.sim.SipPacket;
import org.signalbox.tools.sim.SipProxy;

/** A SIP user with no number and an ordinary phone write to each other. */
final class SipScene implements Scene {
    private static final String ADA = "sip:ada@example.org";
    private static final String BOB = "sip:bob_~42@example.net";

    @Override
    public String summary() {
        return "A SIP user with no number writes to a phone, which replies to an alias that is its own.";
    }

    @Override
    public void play(Stage stage) {
        SipProxy proxy =
                stage.sim().openSip(stage.lab().endpoint(5070), stage.lab().endpoint(5060));
        Handset ann = stage.sim().handset("99911000031");
        Handset ben = stage.sim().handset("99911000032");

        stage.act("A SIP user writes to a phone");
        stage.say(ADA + " sends a SIP MESSAGE to " + ann + ": Lunch at one?");
        SipPacket response = proxy.send(proxy.message(ADA, ann.number(), "Lunch at one?"));
        stage.check(response.status() == 202, "202, but the response was " + response.firstLine());
        stage.say("The node has stored it, and answers " + response.firstLine());
        stage.say(ann + " is told by USSD: " + ann.awaitUssd(1).get(0));
        InboxMessage lunch = stage.receive(ann, 1);
        stage.check(ann.phonebook().senderOf(lunch).equals(ADA), "the phonebook to know the sender");
        stage.say("Its phonebook shows that number as " + ADA + ".");
        stage.ladder();

        stage.act("A plain reply");
        String alias = lunch.from().toString();
        stage.send(ann, alias, "Yes, see you there");
        arrives(stage, proxy, ADA, ann);
        stage.ladder();

        stage.act("The same number means somebody else to another phone");
        stage.say(ben + " is told to write to " + BOB + ", and dials *140*1*" + BOB + "#");
        stage.check(ben.phonebook().aliasOf(BOB).equals(alias), "both phones to have the same alias number");
        stage.send(ben, alias, "Hello Bob");
        arrives(stage, proxy, BOB, ben);
        stage.check(proxy.receivedFor(ADA).size() == 1, "nothing more to reach " + ADA);
        Answer<Ack> stranger =
                stage.sim().handset("99911000033").send(alias, "Who is this?").join();
        stage.check(!stranger.isAccepted(), "a stranger to be refused");
        stage.say("99911000033 has no such alias, and its message to " + alias + " is " + stranger + ".");
        stage.skipLadder();

        stage.act("A call to the alias");
        SipPacket moved = proxy.send(proxy.invite(ann.number(), alias));
        stage.check(moved.status() == 302 && moved.uri("Contact").equals(ADA), "a redirection to " + ADA);
        stage.say(ann + " calls " + alias + ": " + moved.firstLine() + ", to " + moved.uri("Contact"));
    }

    private static void arrives(Stage stage, SipProxy proxy, String uri, Handset from) {
        SipPacket message = proxy.await(uri, 1).get(0);
        stage.check(message.uri("From").equals(SipProxy.uriOf(from.number())), "the message to be from " + from);
        stage.say(uri + " gets a SIP MESSAGE from " + message.uri("From") + ": " + message.text());
    }
}
