package org.signalbox.sbb.centre.path;

import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.signalbox.ra.api.node.Metrics;
import org.signalbox.ra.api.path.Ledger;
import org.signalbox.ra.api.path.Outcome;
import org.signalbox.ra.api.path.Settled;
import org.signalbox.ra.api.state.Queued;
import org.signalbox.ra.api.state.Store;
import org.signalbox.sbb.centre.CentreSettings;

/** Runs work on a ledger, and acts on what it did once that is committed. */
final class Ledgers {

    private final Store store;
    private final Drafts drafts;
    private final Supplier<CentreSettings> settings;
    private final BiConsumer<String, Optional<Queued>> onDue;
    private final List<BiConsumer<Settled, Ledger>> hooks = new CopyOnWriteArrayList<>();
    private final Map<Outcome.State, Metrics.Counter> outcomes = new EnumMap<>(Outcome.State.class);

    Ledgers(
            Store store,
            Drafts drafts,
            Supplier<CentreSettings> settings,
            Metrics metrics,
            BiConsumer<String, Optional<Queued>> onDue) {
        this.store = store;
        this.drafts = drafts;
        this.settings = settings;
        this.onDue = onDue;
        for (Outcome.State state : EnumSet.complementOf(EnumSet.of(Outcome.State.PENDING))) {
            outcomes.put(
                    state,
                    metrics.counter("messages_settled", "outcome", state.name().toLowerCase(Locale.ROOT)));
        }
    }

    void addHook(BiConsumer<Settled, Ledger> hook) {
        hooks.add(hook);
    }

    <T> CompletionStage<T> run(Function<? super QueueLedger, T> work) {
        return store.write(transaction -> {
                    QueueLedger ledger = new QueueLedger(transaction, drafts, settings.get(), hooks);
                    return new Committed<T>(work.apply(ledger), ledger.effects());
                })
                .thenApply(committed -> {
                    committed.effects().settled().forEach(this::count);
                    committed.effects().due().forEach(onDue);
                    return committed.result();
                });
    }

    private void count(Settled settled) {
        Outcome outcome = settled.outcome();
        outcomes.getOrDefault(outcome.state(), () -> {}).increment();
        MessageLog.note(settled.message().id(), "Settled as {} {}", outcome.state(), outcome.cause());
    }

    private record Committed<T>(T result, QueueLedger.Effects effects) {}
}
