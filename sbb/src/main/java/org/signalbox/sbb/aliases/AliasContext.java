package org.signalbox.sbb.aliases;

import java.time.Duration;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.signalbox.ra.api.node.EventLoop;
import org.signalbox.ra.api.node.Stages;
import org.signalbox.ra.api.path.MessagePath;
import org.signalbox.ra.api.service.Node;
import org.signalbox.ra.api.state.Documents;
import org.signalbox.ra.api.state.Store;
import org.signalbox.sms.NumberingPlan;

/** What every part of the service works with. */
record AliasContext(
        Node node, AliasesSettings settings, NumberingPlan numbering, Aliases aliases, Store store, MessagePath path) {
    static AliasContext of(Node node) {
        AliasesSettings settings = node.settings(AliasesSettings.class);
        NumberingPlan numbering = node.network().numbering();
        return new AliasContext(
                node,
                settings,
                numbering,
                new Aliases(settings, numbering, node.clock()),
                node.require(Store.class),
                node.require(MessagePath.class));
    }

    <T> CompletionStage<T> read(Function<Documents, T> work) {
        return store.read(transaction -> work.apply(transaction.documents()));
    }

    <T> CompletionStage<T> write(Function<Documents, T> work) {
        return store.write(transaction -> work.apply(transaction.documents()));
    }

    String newCallId() {
        return UUID.randomUUID() + callIdMark();
    }

    /** Tells whether any node of this centre made the Call-ID. */
    boolean isOwnCallId(String callId) {
        return callId.endsWith(callIdMark());
    }

    private String callIdMark() {
        return "@" + node.network().serviceCentre().digits();
    }

    /** Returns the stage's result, or the fallback if it takes longer than the limit. */
    <T> CompletionStage<T> within(Duration limit, CompletionStage<T> stage, T fallback) {
        CompletableFuture<T> first = new CompletableFuture<>();
        EventLoop.Timer timer = node.events().schedule(limit, () -> first.complete(fallback));
        Stages.then(stage, first::complete, first::completeExceptionally);
        return first.whenComplete((result, failure) -> timer.cancel());
    }

    CompletionStage<?> after(Duration delay) {
        return within(delay, new CompletableFuture<>(), true);
    }
}
