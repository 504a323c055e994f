package org.signalbox.sbb.centre.path;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.signalbox.ra.api.node.Environment;
import org.signalbox.ra.api.node.RateLimit;
import org.signalbox.ra.api.node.Stages;
import org.signalbox.ra.api.path.Admission;
import org.signalbox.ra.api.path.Destination;
import org.signalbox.ra.api.path.Message;
import org.signalbox.ra.api.path.Origin;
import org.signalbox.ra.api.path.Refusal;
import org.signalbox.ra.api.path.RefusedException;
import org.signalbox.ra.api.path.Verdict;
import org.signalbox.ra.api.path.Work;
import org.signalbox.ra.api.state.Kind;
import org.signalbox.ra.api.state.Queues;
import org.signalbox.ra.api.state.StoreException;
import org.signalbox.ra.api.state.Transaction;
import org.signalbox.sbb.centre.CentreSettings;
import org.signalbox.sms.Address;
import org.signalbox.sms.MessageId;

/** Takes messages in: screens them, applies the limits, and stores them in the order in which they came. */
final class Intake {

    private static final Kind<MessageId> KEYS = Kind.of("centre.keys", MessageId.class);
    private static final Duration KEY_GRACE = Duration.ofDays(1);
    private static final Duration FULL_QUEUE_PAUSE = Duration.ofSeconds(1);
    private final Screening screening;
    private final Ledgers ledgers;
    private final Supplier<CentreSettings> settings;
    private final Environment environment;
    private final Map<Address, CompletableFuture<?>> screeningFor = new HashMap<>();
    // Counting a full queue is slow, so its senders are refused from memory for a moment.
    private final Set<Destination> full = new HashSet<>();
    private final RateLimit logRate = new RateLimit(1);
    private int unfinished;
    private boolean draining;

    Intake(Screening screening, Ledgers ledgers, Supplier<CentreSettings> settings, Environment environment) {
        this.screening = screening;
        this.ledgers = ledgers;
        this.settings = settings;
        this.environment = environment;
    }

    void drain() {
        draining = true;
    }

    boolean isBusy() {
        return unfinished > 0;
    }

    CompletionStage<Admission> submit(Submission submission) {
        Message message = submission.message();
        if (draining || !environment.peering().isQuorate()) {
            return completedFuture(count(message, new Admission.Refused(Refusal.CONGESTED)));
        }
        unfinished++;
        return inTurn(message.recipient(), screen(message), screened -> store(submission, screened))
                .exceptionally(failure -> refusal(message, Stages.cause(failure)))
                .thenApply(admission -> {
                    unfinished--;
                    return count(message, admission);
                });
    }
    /** A message whose steps are quick must not overtake an earlier one for the same recipient. */
    private CompletionStage<Admission> inTurn(
            Address recipient,
            CompletionStage<Screening.Result> screened,
            Function<Screening.Result, CompletionStage<Admission>> store) {
        CompletableFuture<?> earlier = screeningFor.get(recipient);
        if (earlier == null && screened.toCompletableFuture().isDone()) {
            return screened.thenCompose(store);
        }
        CompletableFuture<CompletionStage<Admission>> handedIn = (earlier == null
                        ? screened
                        : earlier.exceptionally(failure -> null).thenCompose(done -> screened))
                .thenApply(store)
                .toCompletableFuture();
        screeningFor.put(recipient, handedIn);
        return handedIn.whenComplete((stage, failure) -> screeningFor.remove(recipient, handedIn))
                .thenCompose(stage -> stage);
    }

    CompletionStage<Screening.Result> screen(Message message) {
        return screening.run(withinLongestValidity(message));
    }

    private Message withinLongestValidity(Message message) {
        Instant start = message.notBefore().isAfter(message.submitted()) ? message.notBefore() : message.submitted();
        Instant latest = start.plus(settings.get().longestValidity());
        return message.expires().isAfter(latest) ? message.withExpires(latest) : message;
    }

    private CompletionStage<Admission> store(Submission submission, Screening.Result screened) {
        Destination destination = screened.message().destination();
        Verdict verdict = full.contains(destination) && screened.verdict() instanceof Verdict.Proceed
                ? new Verdict.Refuse(Refusal.QUEUE_FULL)
                : screened.verdict();
        if (verdict instanceof Verdict.Refuse refuse && submission.key() == null) {
            return completedFuture(new Admission.Refused(refuse.refusal()));
        }
        CentreSettings.Limits limits = settings.get().limits();
        return ledgers.run(ledger -> admit(ledger, submission, screened.message(), verdict, limits))
                .thenApply(admission -> {
                    if (admission.equals(new Admission.Refused(Refusal.QUEUE_FULL)) && full.add(destination)) {
                        environment.events().schedule(FULL_QUEUE_PAUSE, () -> full.remove(destination));
                    }
                    return admission;
                });
    }

    private static Admission admit(
            QueueLedger ledger, Submission submission, Message message, Verdict verdict, CentreSettings.Limits limits) {
        Origin origin = submission.message().origin();
        String key = submission.key() == null
                ? null
                : origin.kind() + "/" + origin.account().length() + "/" + origin.account() + "/" + submission.key();
        Optional<MessageId> earlier =
                key == null ? Optional.empty() : ledger.documents().get(KEYS, key);
        if (earlier.isPresent()) {
            return new Admission.Accepted(earlier.get(), true);
        }
        Optional<Refusal> refusal = verdict instanceof Verdict.Refuse refuse
                ? Optional.of(refuse.refusal())
                : submission.isDuplicate().test(ledger.transaction())
                        ? Optional.of(Refusal.DUPLICATE)
                        : verdict instanceof Verdict.Proceed
                                ? overLimit(ledger.queues(), message.destination(), limits)
                                : Optional.empty();
        if (refusal.isPresent()) {
            return new Admission.Refused(refusal.get());
        }
        submission.work().run(ledger);
        if (verdict instanceof Verdict.Proceed proceed) {
            proceed.work().run(ledger);
            Replacement.apply(ledger, message);
            ledger.enqueue(message);
        } else if (verdict instanceof Verdict.Settle settle) {
            settle.work().run(ledger);
            ledger.conclude(message, List.of(), settle.outcome());
        }
        if (key != null) {
            ledger.documents()
                    .put(
                            KEYS,
                            key,
                            message.id(),
                            null,
                            Collections.max(List.of(message.expires(), ledger.now()))
                                    .plus(KEY_GRACE));
        }
        return new Admission.Accepted(message.id(), false);
    }

    private static Optional<Refusal> overLimit(Queues queues, Destination destination, CentreSettings.Limits limits) {
        if (queues.size() >= limits.stored()) {
            return Optional.of(Refusal.CONGESTED);
        }
        int most = destination.is(Destination.MOBILE) ? limits.forEachMobile() : limits.forEachOther();
        String queue = destination.queue();
        return queues.size() >= most && queues.extent(queue).most() >= most && queues.size(queue) >= most
                ? Optional.of(Refusal.QUEUE_FULL)
                : Optional.empty();
    }

    private Admission refusal(Message message, Throwable failure) {
        if (failure instanceof RefusedException refused) {
            return new Admission.Refused(refused.refusal());
        }
        if (!(failure instanceof StoreException) && logRate.tryAcquire()) {
            MessageLog.error(message.id(), "A message could not be stored", failure);
        }
        return new Admission.Refused(Refusal.UNAVAILABLE);
    }

    private Admission count(Message message, Admission admission) {
        if (admission instanceof Admission.Refused refused) {
            MessageLog.note(
                    message.id(), "Refused from {}: {}", message.origin().kind(), refused.refusal());
            environment
                    .metrics()
                    .counter(
                            "messages_refused",
                            "origin",
                            message.origin().kind(),
                            "reason",
                            refused.refusal().name().toLowerCase(Locale.ROOT).replace('_', '-'))
                    .increment();
        } else {
            MessageLog.note(
                    message.id(), "{} from {}", "Accepted", message.origin().kind());
            environment
                    .metrics()
                    .counter("messages_accepted", "origin", message.origin().kind())
                    .increment();
        }
        return admission;
    }

    /** A message with what its way in adds. */
    record Submission(Message message, @Nullable String key, Work work, Predicate<Transaction> isDuplicate) {}
}
