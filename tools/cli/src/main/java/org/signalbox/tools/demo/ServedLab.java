package org.signalbox.tools.demo;

import java.io.IOException;
import java.time.Clock;
import java.util.concurrent.CountDownLatch;
import org.signalbox.du.RunningNode;
import org.signalbox.ra.api.http.HttpRoutes;
import org.signalbox.tools.lab.Lab;
import org.signalbox.tools.lab.LabNode;

/** Keeps the lab running for a browser and for outside programs, until the process ends or the thread is interrupted. */
public final class ServedLab implements Scene {
    @Override
    public String summary() {
        return "The lab, with the web console and handsets to try it from.";
    }

    @Override
    public void setUp(Lab lab) throws IOException {
        lab.sim();
        // Without this, the console could show the text only of messages that still wait.
        LabNode node = lab.addNode()
                .with("services: {centre: {keep-text: true}}")
                .start()
                .awaitReady();
        lab.sim().awaitLinks();
        RunningNode running = node.running();
        HttpRoutes routes = running.find(HttpRoutes.class)
                .orElseThrow(() -> new IOException("examples/lab.yaml has no http section, so there is no console."));
        new HandsetRoutes(lab.sim(), Clock.systemUTC(), running.events()).addTo(routes);
    }

    @Override
    public void play(Stage stage) {
        LabNode node = stage.lab().node();
        stage.say("");
        stage.say("  Console    " + node.url() + "/    token lab-token");
        stage.say("  Handsets   " + node.url() + "/#/handsets");
        stage.say("  HTTP API   " + node.url() + "/v1/openapi.json");
        stage.say("  SMPP       " + node.endpoint(2775) + "    lab / labpass");
        stage.say("  UCP        " + node.endpoint(5000) + "    5000 / labpass");
        stage.say("  SIP        " + node.endpoint(5060) + "    proxy at "
                + stage.lab().endpoint(5070));
        stage.say("");
        stage.say("Ready. Ctrl-C stops the lab and removes its data.");
        try {
            new CountDownLatch(1).await();
        } catch (InterruptedException stop) {
            // The flag stays clear, because the node's drain, which follows, has to wait.
            stage.say("Stopping.");
        }
    }
}
