package org.signalbox.tools.bench;

import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.signalbox.tools.load.Plan;
import org.signalbox.tools.load.Traffic;

/** The top rate with every rule of the firewall enforcing, against that of a node without it. */
final class FirewallCost {
    static final List<String> PARTS = List.of(Traffic.MO.label(), Traffic.HOME_ROUTED.label());

    private static final int NAMES = 1000;
    /** The generator is one foreign centre that has its whole window of questions open at once. */
    private static final String RULES = """
        services:
          firewall:
            spoofing: {mode: enforce, unverified: refuse}
            faking: {mode: enforce}
            flooding: {mode: enforce, foreign-sender: 1000000, application-sender: 1000000}
            harvesting: {mode: enforce, limit: %d}
            grey-routes: {mode: enforce, names: {%s}}
        """;

    private FirewallCost() {}

    static void measure(Session session) throws IOException, InterruptedException {
        String names = IntStream.range(0, NAMES)
                .mapToObj(i -> "Bank" + i + ": {accounts: [bank]}")
                .collect(Collectors.joining(", "));
        Testbed off = session.node();
        try (Testbed on = session.newTestbed(1, Engine.SQLITE).startNodes(RULES.formatted(Plan.WIDEST_WINDOW, names))) {
            for (String mix : session.options.chosen(PARTS)) {
                if (!mix.equals(Traffic.MO.label())) {
                    session.warm(off, mix);
                }
                session.warm(on, mix);
                double ratio = Throughput.inTurn(
                        session,
                        new Throughput.Side(mix + " off", "off, " + mix, off, mix),
                        new Throughput.Side(mix + " on", "on, " + mix, on, mix));
                session.report(Goal.atLeast(mix + " with the firewall against without", ratio, 0.7)
                        .withRefusals((long) on.metric("signalbox_firewall_hits_total")));
            }
            String checks = "signalbox_firewall_hlr_checks_total";
            session.print(
                    "of %.0f MO, the HLR confirmed %.0f and the cache %.0f",
                    on.metric(checks), on.metric(checks + ".*confirmed"), on.metric(checks + ".*cached"));
        }
    }
}
