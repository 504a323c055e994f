package org.signalbox.sbb.centre.path;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import org.signalbox.ra.api.node.RateLimit;
import org.signalbox.ra.api.node.Stages;
import org.signalbox.ra.api.path.Destination;
import org.signalbox.ra.api.path.Message;
import org.signalbox.ra.api.path.Payload;
import org.signalbox.ra.api.path.Refusal;
import org.signalbox.ra.api.path.Step;
import org.signalbox.ra.api.path.Verdict;
import org.signalbox.ra.api.path.Work;
import org.signalbox.ra.api.state.StoreException;

/** The resolve and screen steps, in order. */
final class Screening {

    private final List<Map.Entry<Integer, Step>> steps = new ArrayList<>();
    private final RateLimit logRate = new RateLimit(1);

    Screening() {
        add(Step.RESOLVE_MOBILE, message -> completedFuture(resolveMobile(message)));
    }

    void add(int order, Step step) {
        steps.add(Map.entry(order, step));
        steps.sort(Map.Entry.comparingByKey());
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
                    return new Result(message, new Verdict.Refuse(Refusal.UNAVAILABLE));
                });
    }

    private CompletionStage<Result> from(int index, Message message, Work work) {
        if (index == steps.size() || message.payload() instanceof Payload.Report) {
            return completedFuture(new Result(message, new Verdict.Proceed(message, work)));
        }
        return steps.get(index).getValue().apply(message).thenCompose(verdict -> {
            if (verdict instanceof Verdict.Proceed proceed) {
                return from(index + 1, proceed.message(), work.then(proceed.work()));
            }
            return completedFuture(new Result(
                    message,
                    verdict instanceof Verdict.Settle settle
                            ? new Verdict.Settle(settle.outcome(), work.then(settle.work()))
                            : verdict));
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

    /** The verdict, with the message as the last step saw it. */
    record Result(Message message, Verdict verdict) {}
}
