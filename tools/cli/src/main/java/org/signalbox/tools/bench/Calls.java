package org.signalbox.tools.bench;

import java.io.IOException;
import java.time.Duration;
import org.signalbox.tools.load.Plan;
import org.signalbox.tools.load.Tally;
import org.signalbox.tools.load.Traffic;

/** Diverted calls at a steady rate: how soon they are released, and whether all are recorded. */
final class Calls {
    private static final String RECORDED = "signalbox_missed_calls_total\\{outcome=\"recorded\"";
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private Calls() {}

    static void measure(Session session) throws IOException, InterruptedException {
        try (Rig rig = session.newRig(1).startNodes("")) {
            session.note("Warming up the node with calls for " + session.warmUp.toSeconds() + " s");
            long warm = released(offer(session, rig, session.warmUp.dividedBy(2), session.rate / 4.0))
                    + released(offer(session, rig, session.warmUp.dividedBy(2), session.rate));
            long before = awaitRecorded(rig, warm);
            Duration cpuBefore = rig.cpu();
            long start = System.nanoTime();
            Sample sample = offer(session, rig, session.length, session.rate);
            long recorded = awaitRecorded(rig, before + released(sample)) - before;
            double seconds = (System.nanoTime() - start) / 1e9;
            Tally calls = sample.books().of(Traffic.CALL);
            if (recorded != calls.offered()) {
                session.fail();
            }
            session.print("offered  %d, %d a second", calls.offered(), session.rate);
            session.print(
                    "released %d; ms from when the IAM was due: p50 %.1f, p99 %.1f, max %.1f",
                    released(sample),
                    calls.accepted().millisAt(50),
                    calls.accepted().millisAt(99),
                    calls.accepted().millisAt(100));
            session.print(
                    "recorded %d, the last committed after %.1f s; %.0f µs of CPU each",
                    recorded, seconds, rig.cpu().minus(cpuBefore).toNanos() / 1000.0 / calls.offered());
        }
    }

    private static Sample offer(Session session, Rig rig, Duration length, double rate) throws InterruptedException {
        return session.measure(rig, Plan.closedLoop("call", length).atRate(rate).withAbsence(Duration.ofDays(1)));
    }

    private static long released(Sample sample) {
        return sample.books().of(Traffic.CALL).accepted().count();
    }

    private static long awaitRecorded(Rig rig, long wanted) throws InterruptedException {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (rig.metric(RECORDED) < wanted && System.nanoTime() - deadline < 0) {
            Thread.sleep(50);
        }
        return (long) rig.metric(RECORDED);
    }
}
