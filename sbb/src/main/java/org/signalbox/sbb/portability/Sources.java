package org.signalbox.sbb.portability;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.signalbox.ra.api.binding.Names;
import org.signalbox.ra.api.http.Problem;
import org.signalbox.ra.api.service.Node;
import org.signalbox.ra.api.service.NumberOwners;
import org.signalbox.ra.api.service.Owner;
import org.signalbox.ra.api.state.Store;
import org.signalbox.sbb.portability.Departures.Holding;
import org.signalbox.sbb.portability.RemoteSource.Finding;
import org.signalbox.sms.Msisdn;

/** Asks the sources in their order, and sees to a number's departure before it answers. */
record Sources(
        Node node,
        Store store,
        Networks networks,
        List<Owner.Source> order,
        LoadedTable table,
        Map<Owner.Source, RemoteSource> remotes,
        Departures departures,
        ZoneCheck zoneCheck)
        implements NumberOwners {

    /** An owner, and when its source was asked. */
    private record Found(Owner owner, Instant asked) {}

    @Override
    public Owner lastKnown(Msisdn number) {
        if (!networks.isPortable(number)) {
            return byRange(number);
        }
        for (Owner.Source source : order) {
            RemoteSource remote = remotes.get(source);
            Owner owner = remote == null ? local(source, number) : ownerIn(remote.last(number), source, number);
            if (owner != null) {
                return owner;
            }
        }
        return networks.owner(number, null, Owner.Source.RANGES);
    }

    @Override
    public CompletionStage<Owner> lookUp(Msisdn number) {
        if (!networks.isPortable(number)) {
            return completedFuture(byRange(number));
        }
        if (!table.isLoaded() && order.contains(Owner.Source.TABLE)) {
            return CompletableFuture.failedFuture(away(Owner.Source.TABLE));
        }
        Generation generation = table.current();
        return generation.isUnreleased(number)
                ? departures.release(number, generation).thenCompose(released -> ask(number))
                : ask(number);
    }

    /** Returns when the number last left this network, or the epoch. Look it up first. */
    CompletionStage<Instant> departureOf(Msisdn number) {
        Instant imported = table.current().departureOf(number);
        return remotes.isEmpty()
                ? completedFuture(imported)
                : holding(number)
                        .thenApply(held -> held.map(Holding::left)
                                .filter(imported::isBefore)
                                .orElse(imported));
    }

    /** Completes once this node has every import that another has committed. */
    CompletionStage<?> catchUp() {
        return order.contains(Owner.Source.TABLE) ? table.refresh() : completedFuture(true);
    }

    private CompletionStage<Owner> ask(Msisdn number) {
        if (remotes.isEmpty()) {
            return completedFuture(lastKnown(number));
        }
        String generation = table.current().head().id();
        // What another node has found out since this one asked overrules what this one remembers.
        return holding(number)
                .thenCompose(held -> from(0, number, held).thenCompose(found -> {
                    Owner owner = found.owner();
                    boolean inRange = networks.ranges().isHome(number);
                    if (owner.isHome() == held.map(Holding::isHome).orElse(inRange)) {
                        return completedFuture(owner);
                    }
                    // A node whose table is behind would take a new subscriber for one who has left.
                    return catchUp()
                            .thenCompose(fresh -> table.current().head().id().equals(generation)
                                    ? departures
                                            .record(
                                                    number,
                                                    requireNonNullElse(owner.network(), Networks.OTHER),
                                                    found.asked(),
                                                    inRange)
                                            .thenApply(recorded -> owner)
                                    : lookUp(number));
                }));
    }

    private CompletionStage<Found> from(int index, Msisdn number, Optional<Holding> held) {
        if (index == order.size()) {
            return completedFuture(new Found(networks.owner(number, null, Owner.Source.RANGES), now()));
        }
        Owner.Source source = order.get(index);
        RemoteSource remote = remotes.get(source);
        if (remote == null) {
            Owner owner = local(source, number);
            return owner == null ? from(index + 1, number, held) : completedFuture(new Found(owner, now()));
        }
        return remote.lookUp(number, held.map(Holding::seen).orElse(Instant.EPOCH))
                .thenCompose(answer -> {
                    Owner owner = ownerIn(answer, source, number);
                    if (owner != null) {
                        if (source == Owner.Source.ENUM && answer.finding() == Finding.NETWORK) {
                            zoneCheck.onRecord(answer.asked());
                        }
                        return completedFuture(new Found(owner, answer.asked()));
                    }
                    if (answer.finding() == Finding.NO_ENTRY) {
                        return from(index + 1, number, held)
                                .thenCompose(
                                        later -> withoutEntry(remote, held, new Found(later.owner(), answer.asked())));
                    }
                    if (answer.finding() == Finding.AWAY && !remote.servesHomeWhenAway()) {
                        throw away(source);
                    }
                    return withoutAnswer(index, number, held).thenApply(found -> {
                        if (answer.finding() == Finding.AWAY && !found.owner().isHome()) {
                            throw away(source);
                        }
                        if (found.owner().source() == source) {
                            remote.assume(number, requireNonNull(found.owner().network()));
                        }
                        return found;
                    });
                });
    }

    /** A ported-in number that no source has any longer has left, unless it is ENUM that has failed. */
    private CompletionStage<Found> withoutEntry(RemoteSource zone, Optional<Holding> held, Found found) {
        Owner owner = found.owner();
        if (owner.isHome()
                || owner.source() != Owner.Source.RANGES
                || held.filter(Holding::isHome).isEmpty()) {
            return completedFuture(found);
        }
        return zoneCheck.hasLeft(owner.number(), zone).thenApply(left -> {
            if (left) {
                return found;
            }
            zone.assume(owner.number(), Owner.HOME);
            if (!zone.servesHomeWhenAway()) {
                throw away(Owner.Source.ENUM);
            }
            return new Found(
                    networks.owner(owner.number(), Owner.HOME, Owner.Source.ENUM),
                    held.orElseThrow().seen());
        });
    }

    /** A number that has been seen to come or go stays where it was. For any other, the later sources are asked. */
    private CompletionStage<Found> withoutAnswer(int index, Msisdn number, Optional<Holding> held) {
        return held.isEmpty()
                ? from(index + 1, number, held)
                : completedFuture(new Found(
                        networks.owner(number, held.get().network(), order.get(index)),
                        held.get().seen()));
    }

    private @Nullable Owner local(Owner.Source source, Msisdn number) {
        String network = source == Owner.Source.TABLE ? table.current().networkOf(number) : networks.ofRange(number);
        return network == null ? null : networks.owner(number, network, source);
    }

    private @Nullable Owner ownerIn(RemoteSource.@Nullable Answer answer, Owner.Source source, Msisdn number) {
        if (answer != null && answer.finding() == Finding.NETWORK) {
            return networks.owner(number, answer.network(), source);
        }
        return answer != null && answer.finding() == Finding.NOT_PORTED ? byRange(number) : null;
    }

    private Owner byRange(Msisdn number) {
        return networks.owner(number, networks.ofRange(number), Owner.Source.RANGES);
    }

    private CompletionStage<Optional<Holding>> holding(Msisdn number) {
        return store.get(Departures.HOLDINGS, number.digits());
    }

    private Instant now() {
        return node.clock().instant();
    }

    private static Problem away(Owner.Source source) {
        return Problem.unavailable(
                "the source " + Names.label(source) + " cannot say now whose number it is; try again");
    }
}
