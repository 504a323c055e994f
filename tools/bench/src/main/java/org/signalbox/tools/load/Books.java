package org.signalbox.tools.load;

import java.io.PrintWriter;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.ToLongFunction;

/** The account of one run: every message that was offered is in it once. */
public final class Books {
    private final Map<Traffic, Tally> tallies = new EnumMap<>(Traffic.class);
    private final Map<String, Long> refusals = new TreeMap<>();
    private final Map<Remark, Long> remarks = new EnumMap<>(Remark.class);
    private final Plan plan;
    long deliveredInTime;

    /** What happens beside the expected answer and delivery. */
    public enum Remark {
        ALERT("alerts answered", false),
        OTHER("other messages delivered, such as missed-call notices", false),
        DUPLICATE("delivered again", true),
        MISDELIVERED("delivered to the wrong subscriber", true),
        ALTERED("delivered with a changed text", true),
        REFUSED_YET_DELIVERED("refused, yet delivered", true),
        UNREADABLE("signalling messages that could not be read", true);

        private final String text;
        private final boolean fault;

        Remark(String text, boolean fault) {
            this.text = text;
            this.fault = fault;
        }
    }

    Books(Plan plan) {
        this.plan = plan;
        plan.mix().kinds().forEach(kind -> tallies.put(kind, new Tally()));
    }

    public Tally of(Traffic kind) {
        return Objects.requireNonNull(tallies.get(kind), "the kind is not in the mix");
    }

    public long count(Remark remark) {
        return remarks.getOrDefault(remark, 0L);
    }

    public long total(ToLongFunction<Tally> count) {
        return tallies.values().stream().mapToLong(count).sum();
    }

    public long delivered() {
        return total(tally -> tally.delivered.count());
    }

    /** Returns the deliveries a second while the load was offered. What is delivered afterwards does not count. */
    public double rate() {
        return deliveredInTime * 1000.0 / plan.length().toMillis();
    }

    /** Tells whether every message was refused, or accepted and dealt with once and rightly. */
    public boolean balance() {
        return total(tally -> tally.unanswered + tally.undelivered + tally.unreceipted) == 0
                && remarks.keySet().stream().noneMatch(remark -> remark.fault);
    }

    void note(Remark remark) {
        remarks.merge(remark, 1L, Long::sum);
    }

    void noteRefusal(String cause) {
        refusals.merge(cause, 1L, Long::sum);
    }

    public void print(PrintWriter out) {
        String counts = "%-12s %10s %10s %10s %10s %10s %11s %10s%n";
        out.printf(
                counts, "", "offered", "accepted", "refused", "unanswered", "delivered", "undelivered", "no receipt");
        tallies.forEach((kind, tally) -> out.printf(
                counts,
                kind.label(),
                tally.offered,
                tally.accepted.count(),
                tally.refused.count(),
                tally.unanswered,
                kind.isDelivered() ? tally.delivered.count() : "-",
                kind.isDelivered() ? tally.undelivered : "-",
                kind == Traffic.SMPP ? tally.unreceipted : "-"));
        out.printf(
                "%n%-23s %10s %10s %10s %10s %11s%n", "ms from when it was due", "p50", "p90", "p99", "p99.9", "max");
        tallies.forEach((kind, tally) -> {
            print(out, kind, "accepted", tally.accepted);
            print(out, kind, "refused", tally.refused);
            print(out, kind, "delivered", tally.delivered);
            print(out, kind, "receipted", tally.receipted);
        });
        out.println();
        refusals.forEach((cause, count) -> out.println(count + " refused: " + cause));
        remarks.forEach((remark, count) -> out.println(count + " " + remark.text));
        out.printf(
                Locale.ROOT,
                "%.0f delivered a second. %s%n",
                rate(),
                balance() ? "Every message is accounted for." : "The account does NOT balance.");
        out.flush();
    }

    private static void print(PrintWriter out, Traffic kind, String event, Tally.Times times) {
        if (times.count() > 0) {
            out.printf(
                    Locale.ROOT,
                    "%-23s %10.1f %10.1f %10.1f %10.1f %11.1f%n",
                    kind.label() + " " + event,
                    times.millisAt(50),
                    times.millisAt(90),
                    times.millisAt(99),
                    times.millisAt(99.9),
                    times.millisAt(100));
        }
    }
}
