package org.signalbox.sbb.portability;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.signalbox.ra.api.node.Stages;
import org.signalbox.ra.api.service.Node;
import org.signalbox.ra.api.state.Store;
import org.signalbox.sbb.portability.RemoteSource.Finding;
import org.signalbox.sms.Msisdn;

/**
 * Tells a ported-in number that has lost its ENUM record from a zone that has lost them all, as an empty zone or a wrong
 * domain has. A departure deletes data and ends messages, so it is believed only while another such number has its record.
 */
final class ZoneCheck {
    private static final String ALARM = "portability-enum-zone";

    private static final int MOST_WITNESSES = 8;
    private static final int HOLDINGS_READ = 500;
    /** For so long an empty zone is not checked again. */
    private static final Duration REST = Duration.ofSeconds(5);

    private final Node node;
    private final Store store;
    private final Networks networks;
    private final LoadedTable table;
    private @Nullable Instant foundEmpty;

    ZoneCheck(Node node, Store store, Networks networks, LoadedTable table) {
        this.node = node;
        this.store = store;
        this.networks = networks;
        this.table = table;
    }

    /** Gives whether the number's record has really been removed. */
    CompletionStage<Boolean> hasLeft(Msisdn number, RemoteSource zone) {
        if (foundEmpty != null && node.clock().instant().isBefore(foundEmpty.plus(REST))) {
            return completedFuture(false);
        }
        return witnesses(number)
                .thenCompose(
                        others -> Stages.all(others.stream().map(zone::askAside).toList()))
                .thenCompose(findings -> {
                    if (findings.isEmpty()
                            || findings.contains(Finding.NETWORK)
                            || findings.contains(Finding.NOT_PORTED)) {
                        onRecord(node.clock().instant());
                        // The first answer may be from before the zone was mended.
                        return zone.askAside(number).thenApply(finding -> finding == Finding.NO_ENTRY);
                    }
                    foundEmpty = node.clock().instant();
                    if (!findings.contains(Finding.AWAY)) {
                        node.alarms()
                                .raise(
                                        ALARM,
                                        "ENUM has no record for any of " + (findings.size() + 1)
                                                + " ported-in numbers. The zone is taken to be empty or the wrong one, and they keep their data");
                    }
                    return completedFuture(false);
                });
    }

    /** Notes that the zone had a record for some number at this time. */
    void onRecord(Instant asked) {
        if (foundEmpty != null && !asked.isBefore(foundEmpty)) {
            foundEmpty = null;
            node.alarms().clear(ALARM);
        }
    }

    /** Lists other numbers that are ours by ENUM's word alone. */
    private CompletionStage<List<Msisdn>> witnesses(Msisdn number) {
        return store.read(transaction -> Stream.of(number.digits(), "")
                        .flatMap(after ->
                                transaction.documents().list(Departures.HOLDINGS, "", after, HOLDINGS_READ).stream())
                        .filter(held -> held.value().isHome())
                        .map(held -> new Msisdn(held.key()))
                        .toList())
                .thenApply(ours -> ours.stream()
                        .filter(other -> !other.equals(number)
                                && !networks.ranges().isHome(other)
                                && table.current().networkOf(other) == null)
                        .distinct()
                        .limit(MOST_WITNESSES)
                        .toList());
    }
}
