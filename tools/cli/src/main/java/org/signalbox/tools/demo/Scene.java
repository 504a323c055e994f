package org.signalbox.tools.demo;

import java.io.IOException;
import org.signalbox.tools.lab.Lab;
import org.signalbox.tools.sim.Simulator;

/** One story of the demo. {@code signalbox demo missed-call} plays the class {@code MissedCallScene} of this package. */
public interface Scene {
    /** Returns one sentence on what the scene shows. */
    String summary();

    /** Starts the simulator and the nodes, and waits for their links. The usual lab has one node. */
    default void setUp(Lab lab) throws IOException {
        Simulator sim = lab.sim();
        lab.addNode().start().awaitReady();
        sim.awaitLinks();
    }

    /** Plays the story. Anything that does not happen as told must end it with an exception. */
    void play(Stage stage) throws IOException;
}
