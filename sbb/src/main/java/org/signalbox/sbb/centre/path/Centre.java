package org.signalbox.sbb.centre.path;

import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.signalbox.ra.api.node.Environment;
import org.signalbox.ra.api.node.Stages;
import org.signalbox.ra.api.path.Admission;
import org.signalbox.ra.api.path.Destination;
import org.signalbox.ra.api.path.Guard;
import org.signalbox.ra.api.path.Ledger;
import org.signalbox.ra.api.path.Leg;
import org.signalbox.ra.api.path.Message;
import org.signalbox.ra.api.path.MessagePath;
import org.signalbox.ra.api.path.Origin;
import org.signalbox.ra.api.path.Payload;
import org.signalbox.ra.api.path.Settled;
import org.signalbox.ra.api.path.Step;
import org.signalbox.ra.api.path.Verdict;
import org.signalbox.ra.api.path.Work;
import org.signalbox.ra.api.service.Draining;
import org.signalbox.ra.api.state.Cluster;
import org.signalbox.ra.api.state.Documents;
import org.signalbox.ra.api.state.Store;
import org.signalbox.ra.api.state.Transaction;
import org.signalbox.sbb.centre.CentreSettings;
import org.signalbox.sms.Address;
import org.signalbox.sms.MessageId;
import org.signalbox.sms.NumberingPlan;

/** The message path. It joins the intake, the steps, the legs and the workers. */
public final class Centre implements MessagePath, Draining {
    private final NumberingPlan numbering;
    private final Drafts drafts;
    private final Screening screening = new Screening();
    private final Legs legs;
    private final Dispatcher dispatcher;
    private final Ledgers ledgers;
    private final Intake intake;

    public Centre(Environment environment, Store store, Cluster cluster, Supplier<CentreSettings> settings) {
        numbering = environment.network().numbering();
        drafts = new Drafts(environment.clock(), environment.peering().self(), numbering, settings);
        legs = new Legs(environment);
        dispatcher = new Dispatcher(environment, store, cluster, legs, drafts, settings);
        ledgers = dispatcher.ledgers();
        intake = new Intake(screening, ledgers, settings, environment);
        dispatcher.start();
        new Retention(environment, store, settings).start();
    }

    public NumberingPlan numbering() {
        return numbering;
    }
    /** Submits a message unless the test, which runs in its transaction, finds that it is a duplicate. */
    public CompletionStage<Admission> submitChecked(Message message, Predicate<Transaction> isDuplicate) {
        return intake.submit(new Intake.Submission(message, null, Work.NONE, isDuplicate));
    }

    public <T> CompletionStage<T> inLedger(Function<QueueLedger, T> work) {
        return ledgers.run(work);
    }
    /** Makes the queues due. The stage completes when that is committed. */
    public CompletionStage<?> wakeAll(Function<Documents, List<Destination>> destinations) {
        return ledgers.run(ledger -> {
            destinations.apply(ledger.documents()).forEach(destination -> ledger.hasten(destination.queue()));
            return true;
        });
    }

    @Override
    public Message draft(Origin origin, Address sender, Address recipient, Payload payload) {
        return drafts.draft(origin, sender, recipient, payload);
    }

    @Override
    public MessageId newId() {
        return drafts.newId();
    }

    @Override
    public Payload.Sms text(String text) {
        return drafts.text(text);
    }

    @Override
    public CompletionStage<Admission> submit(Message message, @Nullable String key, Work work) {
        return intake.submit(new Intake.Submission(message, key, work, transaction -> false));
    }

    @Override
    public CompletionStage<Verdict> screen(Message message) {
        return intake.screen(message).thenApply(Screening.Result::verdict);
    }

    @Override
    public <T> CompletionStage<T> transact(Function<Ledger, T> work) {
        return ledgers.run(work);
    }

    @Override
    public void wake(Destination destination) {
        Stages.watch(wakeAll(documents -> List.of(destination)));
    }

    @Override
    public void addStep(int order, Step step) {
        screening.add(order, step);
    }

    @Override
    public void addLeg(String destinationKind, int order, Leg leg) {
        legs.add(destinationKind, order, leg);
    }

    @Override
    public void addGuard(String attribute, Guard guard) {
        legs.addGuard(attribute, guard);
    }

    @Override
    public void onSettled(BiConsumer<Settled, Ledger> work) {
        ledgers.addHook(work);
    }

    @Override
    public void drain() {
        intake.drain();
        dispatcher.drain();
    }

    @Override
    public boolean isBusy() {
        return intake.isBusy() || dispatcher.isBusy();
    }
}
