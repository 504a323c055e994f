package org.signalbox.engine;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;
import org.signalbox.ra.api.node.RateLimit;
import org.signalbox.ra.api.node.Stages;
import org.signalbox.ra.api.path.Destination;
import org.signalbox.ra.api.path.Message;
import org.signalbox.ra.api.path.PathEntry;
import org.signalbox.ra.api.path.Payload;
import org.signalbox.ra.api.path.Place;
import org.signalbox.ra.api.path.PlaceList;
import org.signalbox.ra.api.path.Places;
import org.signalbox.ra.api.path.Refusal;
import org.signalbox.ra.api.path.Step;
import org.signalbox.ra.api.path.Verdict;
import org.signalbox.ra.api.path.Work;
import org.signalbox.ra.api.state.StoreException;

/** The resolve and screen steps, in order. */
final class Screening {

    private final PlaceList<Step> steps = new PlaceList<>();
    private final RateLimit logRate = new RateLimit(1);

    Screening() {
        add(Places.MOBILE, message -> completedFuture(resolveMobile(message)));
    }

    void add(Place<Step> place, Step step) {
        steps.add(place, step);
    }

    Stream<PathEntry> entries() {
        return steps.entries().stream().map(step -> new PathEntry.StepAt(step.place()));
    }

    CompletionStage<Result> run(Message message) {
        return completedFuture(message)
                .thenCompose(first -> from(0, first, Work.NONE))
                .exceptionally(failure -> {
                    // The database has its own alarm.
                    if (!(Stages.cause(failure) instanceof StoreException) && logRate.tryAcquire()) {
                        MessageLog.error(
                                message.id(),
                                "A message is refused for now, because a step failed",
                                Stages.cause(failure));
                    }
                    return new Result(message, new Verdict.Refuse(Refusal.UNAVAILABLE), "");
                });
    }

    /** Most steps answer at once, and are run in a loop that makes no stage for them. */
    private CompletionStage<Result> from(int first, Message given, Work earlier) {
        List<PlaceList.Entry<Step>> all = steps.entries();
        Message message = given;
        Work work = earlier;
        for (int index = first; index < all.size() && !(message.payload() instanceof Payload.Report); index++) {
            CompletableFuture<Verdict> verdict =
                    all.get(index).value().apply(message).toCompletableFuture();
            if (!verdict.isDone()
                    || verdict.isCompletedExceptionally()
                    || !(verdict.join() instanceof Verdict.Proceed proceed)) {
                return after(index, verdict, message, work);
            }
            message = proceed.message();
            work = work.then(proceed.work());
        }
        return completedFuture(new Result(message, new Verdict.Proceed(message, work), ""));
    }

    private CompletionStage<Result> after(int index, CompletionStage<Verdict> awaited, Message message, Work work) {
        String step = steps.entries().get(index).place().name();
        return awaited.thenCompose(verdict -> {
            if (verdict instanceof Verdict.Proceed proceed) {
                return from(index + 1, proceed.message(), work.then(proceed.work()));
            }
            return completedFuture(new Result(
                    message,
                    verdict instanceof Verdict.Settle settle
                            ? new Verdict.Settle(settle.outcome(), work.then(settle.work()), settle.rule())
                            : verdict,
                    step));
        });
    }

    private static Verdict resolveMobile(Message message) {
        if (!message.destination().equals(Destination.UNRESOLVED)) {
            return Verdict.proceed(message);
        }
        return message.recipient()
                .msisdn()
                .map(number -> Verdict.proceed(message.withDestination(Destination.mobile(number))))
                .orElse(new Verdict.Refuse(Refusal.UNKNOWN_RECIPIENT));
    }

    /** The verdict, with the message as the last step saw it, and the name of the step that stopped it, if one did. */
    record Result(Message message, Verdict verdict, String step) {}
}
