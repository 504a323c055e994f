package org.signalbox.sbb.firewall;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.signalbox.ra.api.map.MapError;
import org.signalbox.ra.api.map.MapOutcome;
import org.signalbox.ra.api.map.MapProvider;
import org.signalbox.ra.api.map.MapRequest;
import org.signalbox.ra.api.map.Routing;
import org.signalbox.ra.api.node.Stages;
import org.signalbox.ra.api.path.Refusal;
import org.signalbox.ra.api.service.Node;
import org.signalbox.ra.api.service.NumberOwners;
import org.signalbox.sbb.firewall.LocationCache.Location;
import org.signalbox.sms.Address;
import org.signalbox.sms.Msisdn;

/**
 * The rule against spoofing: an MO must come from a node that serves its sender, with the sender's IMSI. A cached answer of the
 * HLR can only let a message pass. Only an answer to a question that was asked after the message came can refuse it.
 */
final class Spoofing {

    private static final MapOutcome<Routing> NO_ANSWER = new MapOutcome.Failed<>(MapOutcome.Fault.TIMEOUT);
    private static final CompletionStage<Optional<Finding>> HONEST = completedFuture(Optional.empty());

    private final Node node;
    private final MapProvider map;
    private final NumberOwners owners;
    private final LocationCache cache = new LocationCache();
    private final Map<Msisdn, CompletableFuture<MapOutcome<Routing>>> asking = new HashMap<>();

    Spoofing(Node node, MapProvider map) {
        this.node = node;
        this.map = map;
        owners = node.owners();
    }

    CompletionStage<Optional<Finding>> check(FirewallSettings.Spoofing rule, Msisdn sender, Claim claim) {
        long oldest = node.clock().millis() - rule.cache().toMillis();
        if (cache.find(sender, oldest)
                .filter(known -> compare(rule, claim, known).isEmpty())
                .isPresent()) {
            count("cached");
            return HONEST;
        }
        boolean askedEarlier = asking.containsKey(sender);
        return ask(rule, sender)
                .thenCompose(outcome ->
                        askedEarlier && contradiction(rule, claim, outcome).isPresent()
                                ? ask(rule, sender)
                                : completedFuture(outcome))
                .thenApply(outcome -> judge(rule, claim, outcome));
    }

    /** One question at a time for each subscriber, so that a burst of messages is no burst at the HLR. */
    private CompletionStage<MapOutcome<Routing>> ask(FirewallSettings.Spoofing rule, Msisdn sender) {
        CompletableFuture<MapOutcome<Routing>> underWay = asking.get(sender);
        if (underWay != null) {
            return underWay;
        }

        // With priority, the HLR gives the node even of a subscriber whom it has marked as not reachable.
        MapRequest.SendRoutingInfo question = new MapRequest.SendRoutingInfo(
                Address.of(sender), node.network().serviceCentre(), true, true, null, null);
        CompletionStage<MapOutcome<Routing>> asked = owners.lookUp(sender)
                .thenCompose(owner -> map.invoke(owner.hlr(), question))
                .exceptionally(away -> NO_ANSWER);
        CompletableFuture<MapOutcome<Routing>> answer = new CompletableFuture<>();
        asking.put(sender, answer);
        Stages.then(node.events().within(rule.timeout(), asked, NO_ANSWER), outcome -> {
            asking.remove(sender);
            if (outcome instanceof MapOutcome.Result<Routing> result) {
                cache.put(sender, Location.in(result.value()), node.clock().millis());
            } else if (outcome instanceof MapOutcome.Refused) {
                cache.remove(sender);
            }
            answer.complete(outcome);
        });
        return answer;
    }

    private Optional<Finding> judge(FirewallSettings.Spoofing rule, Claim claim, MapOutcome<Routing> outcome) {
        Optional<Finding> finding = contradiction(rule, claim, outcome);
        if (finding.isPresent() || outcome instanceof MapOutcome.Result) {
            count(finding.isPresent() ? "contradicted" : "confirmed");
            return finding;
        }
        count("unverified");
        boolean absent = outcome instanceof MapOutcome.Refused<Routing> refused
                && refused.error().isAbsence();
        return absent || rule.unverified() == FirewallSettings.Doubt.PASS
                ? Optional.empty()
                : Optional.of(new Finding(
                        Rule.SPOOFING, "unverified", "the HLR did not say where the sender is", Refusal.UNAVAILABLE));
    }

    private static Optional<Finding> contradiction(
            FirewallSettings.Spoofing rule, Claim claim, MapOutcome<Routing> outcome) {
        if (outcome instanceof MapOutcome.Result<Routing> result) {
            return compare(rule, claim, Location.in(result.value()));
        }
        if (outcome instanceof MapOutcome.Refused<Routing> refused) {
            if (refused.error().code() == MapError.UNKNOWN_SUBSCRIBER) {
                return spoofed("unknown-subscriber", "the HLR does not know the sender");
            }
            if (refused.error().isAbsence() && rule.absent() == FirewallSettings.Doubt.REFUSE) {
                return spoofed("absent-subscriber", "the HLR has the sender at no switch");
            }
        }
        return Optional.empty();
    }

    /** The details leave out the real IMSI and location, which a read-only token should not learn. */
    private static Optional<Finding> compare(FirewallSettings.Spoofing rule, Claim claim, Location location) {
        if (claim.imsi() != null && !claim.imsi().equals(location.imsi())) {
            return spoofed("wrong-imsi", "the HLR has another IMSI for the sender");
        }
        if (claim.namesSwitch()
                && !location.titles().contains(claim.title())
                && location.titles().stream().noneMatch(title -> rule.areOneSwitch(claim.title(), title))) {
            return spoofed("wrong-switch", "the HLR has the sender at another switch");
        }
        return Optional.empty();
    }

    private static Optional<Finding> spoofed(String reason, String detail) {
        return Optional.of(Finding.barred(Rule.SPOOFING, reason, detail));
    }

    private void count(String result) {
        node.metrics().counter("firewall_hlr_checks", "result", result).increment();
    }
}
