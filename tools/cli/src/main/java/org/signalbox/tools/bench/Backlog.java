package org.signalbox.tools.bench;

import java.io.IOException;
import java.util.TreeSet;

/** Live traffic beside millions of waiting messages and a profile for every number, each time after {@code kill -9}. */
final class Backlog {
    private Backlog() {}

    static void measure(Session session, Engine engine) throws IOException, InterruptedException {
        try (Testbed empty = session.newTestbed(1, engine).startNodes("");
                Testbed testbed = session.newTestbed(1, engine).addNodes("")) {
            session.warm(empty, "mo");
            int stored = 0;
            for (int size : new TreeSet<>(session.options.backlogs)) {
                session.note("Filling the database to " + size + " messages");
                try (Filler filler = new Filler(testbed)) {
                    filler.addProfiles(stored == 0 ? session.options.profiles : 0);
                    filler.addWaiting(stored, size);
                }
                stored = size;
                testbed.node().spawn().awaitReady().kill();
                long start = System.nanoTime();
                testbed.spawn();
                double ready = (System.nanoTime() - start) / 1e9;
                session.warm(testbed, "mo");
                String name = size + " waiting";
                double ratio = Throughput.inTurn(
                        session,
                        new Throughput.Side("empty", "empty", empty, "mo"),
                        new Throughput.Side(name, name, testbed, "mo"));
                session.print(
                        "  ready %.1f s after a kill; %.0f stored, %.0f MB on disk, %.0f MB of live heap",
                        ready,
                        session.expectStored(testbed, size),
                        testbed.diskMegabytes(),
                        testbed.liveHeapMegabytes());
                session.report(Goal.atLeast(engine + ", " + size + " waiting, against empty", ratio, 0.8));
            }
        }
    }
}
