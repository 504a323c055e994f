package org.signalbox.sbb.profiles;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Instant;
import java.time.ZoneId;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import org.signalbox.ra.api.path.Attributes;
import org.signalbox.ra.api.path.Destination;
import org.signalbox.ra.api.path.Message;
import org.signalbox.ra.api.path.MessagePath;
import org.signalbox.ra.api.path.Origin;
import org.signalbox.ra.api.path.Outcome;
import org.signalbox.ra.api.path.Payload;
import org.signalbox.ra.api.path.Refusal;
import org.signalbox.ra.api.path.RefusedException;
import org.signalbox.ra.api.path.Step;
import org.signalbox.ra.api.path.Verdict;
import org.signalbox.ra.api.path.Work;
import org.signalbox.ra.api.service.AliasedSenders;
import org.signalbox.ra.api.service.Node;
import org.signalbox.sms.Address;
import org.signalbox.sms.MessageId;
import org.signalbox.sms.Msisdn;
import org.signalbox.sms.NumberingPlan;

/** The step that applies the recipient's profile, and then that of each home subscriber who gets the message from them. */
final class ProfileStep implements Step {
    /** A profile server does not tell of changes, so what it holds is looked at again this often. */
    private static final long REMOTE_STEP_SECONDS = 300;

    /** The kinds of destination that later steps give to a home subscriber's own messages. */
    private static final Set<String> ROUTED_AFTER_SCREENING = Set.of("upstream", Target.GATEWAY);

    private final MessagePath path;
    private final Profiles profiles;
    private final TargetRules targets;
    private final Node node;
    private final NumberingPlan numbering;
    private final Set<MessageId> beingRouted = new HashSet<>();

    ProfileStep(MessagePath path, Profiles profiles, TargetRules targets, Node node) {
        this.path = path;
        this.profiles = profiles;
        this.targets = targets;
        this.node = node;
        numbering = node.numbering();
    }

    @Override
    public CompletionStage<Verdict> apply(Message message) {
        if (beingRouted.contains(message.id())) {
            return completedFuture(Verdict.proceed(message));
        }
        boolean refuse =
                message.get(Attributes.REFUSE_BLOCKED).orElse(settings().blocked() == ProfilesSettings.Blocked.REFUSE);

        Mode mode = refuse ? Mode.REFUSING : Mode.DROPPING;
        if (!message.has(Attributes.REPLACEMENT)) {
            return decide(message, mode).thenApply(verdict -> Affected.listed(count(message, verdict)));
        }
        // New content starts again at its recipient, and gets new copies in place of the old.
        Message fresh = Copies.without(subscriberOf(message)
                        .map(first -> asItCame(message, first))
                        .orElse(message))
                .without(Attributes.REPLACEMENT);
        return decide(fresh, mode)
                .thenApply(verdict -> withWork(
                        Affected.listed(verdict), ledger -> Copies.end(ledger, message, Outcome.State.REPLACED)));
    }

    /** Screens a message whose parts have been collected. */
    CompletionStage<Verdict> applyToCollected(Message whole) {
        return decide(whole, Mode.COLLECTED).thenApply(verdict -> count(whole, verdict));
    }

    /**
     * Screens a waiting message again, from its first recipient on. It makes no copies.
     *
     * @param collect whether a part may be held for the others, as one that is to go elsewhere must be
     */
    CompletionStage<Verdict> applyAgain(Message waiting, Msisdn subscriber, boolean collect) {
        Message fresh = asItCame(waiting, subscriber);
        // The sender may be the alias by which the target knows a SIP user.
        return (ForwardTrail.count(waiting) > ForwardTrail.count(fresh)
                        ? asKnownTo(subscriber, fresh)
                        : completedFuture(fresh))
                .thenCompose(
                        seen -> decide(collect ? Copies.noMore(seen) : seen, collect ? Mode.MOVING : Mode.WAITING));
    }

    /** Returns the home subscriber whose rules a message met first. */
    Optional<Msisdn> subscriberOf(Message message) {
        String recipient = message.recipient().value();
        if (Copies.isCopy(message) && recipient.equals(message.origin().account())) {
            // A copy for e-mail or a gateway names the subscriber who asked for it.
            return Optional.empty();
        }
        boolean wasForRecipient = ForwardTrail.hops(message).contains(recipient)
                || ROUTED_AFTER_SCREENING.contains(message.destination().kind());
        return (wasForRecipient ? message.recipient().msisdn() : new Target(message.destination()).mobile())
                .filter(numbering::isHome);
    }

    private static Message asItCame(Message message, Msisdn subscriber) {
        return QuietHours.released(ForwardTrail.rewoundTo(message, subscriber));
    }

    /** Passes a message that has been screened through the other steps, which may choose another way to a mobile. */
    CompletionStage<Verdict> route(Message message) {
        if (!message.destination().is(Destination.MOBILE)) {
            return completedFuture(Verdict.proceed(message));
        }
        beingRouted.add(message.id());
        return path.screen(message).whenComplete((verdict, failure) -> beingRouted.remove(message.id()));
    }

    private CompletionStage<Verdict> decide(Message message, Mode mode) {
        Msisdn number = new Target(message.destination()).mobile().orElse(null);
        return number == null
                ? completedFuture(Verdict.proceed(message))
                : node.owners()
                        .lookUp(number)
                        .thenCompose(owner -> owner.isHome()
                                ? decideFor(number, message, mode)
                                : completedFuture(Verdict.proceed(message)));
    }

    private CompletionStage<Verdict> decideFor(Msisdn subscriber, Message message, Mode mode) {
        if (!(message.payload() instanceof Payload.Sms sms)) {
            return completedFuture(Verdict.proceed(message));
        }
        return asSeenBy(subscriber, message)
                .thenCompose(seen -> isFrom(settings().block(), seen)
                        ? mode.reject(
                                "blocked-by-operator",
                                "the operator's block list"
                                        + blocking(settings().block(), seen))
                        : profiles.forScreening(subscriber).thenCompose(profile -> follow(profile, seen, sms, mode)));
    }

    /**
     * Gives a SIP user's forwarded message this subscriber's alias as its sender, since each subscriber has their own.
     */
    private CompletionStage<Message> asSeenBy(Msisdn subscriber, Message message) {
        return ForwardTrail.count(message) > 0 ? asKnownTo(subscriber, message) : completedFuture(message);
    }

    private CompletionStage<Message> asKnownTo(Msisdn subscriber, Message message) {
        return message.get(Attributes.SENDER_URI)
                .flatMap(uri -> node.find(AliasedSenders.class).map(aliases -> aliases.knownTo(subscriber, uri)))
                .map(sender -> sender.thenApply(message::withSender))
                .orElseGet(() -> completedFuture(message));
    }

    private CompletionStage<Verdict> follow(Profile profile, Message message, Payload.Sms sms, Mode mode) {
        if (profile.isEmpty()) {
            return completedFuture(Verdict.proceed(message));
        }
        if (isFrom(profile.block(), message)) {
            return mode.reject("blocked", ruleOf(profile, message, "block list") + blocking(profile.block(), message));
        }
        boolean ownNotice = message.has(Attributes.NOTICE) && ForwardTrail.count(message) == 0;
        if (!profile.allowOnly().isEmpty()
                && !ownNotice
                && !SenderPattern.anyMatches(profile.allowOnly(), message.sender(), numbering)) {
            return mode.reject("not-allowed", ruleOf(profile, message, "allow-only list"));
        }
        boolean filters = !profile.filters().isEmpty();
        boolean lonePart = mode != Mode.COLLECTED && sms.asPart().isPresent();
        if (lonePart
                && mode != Mode.WAITING
                && !sms.isForHandsetItself()
                && (filters
                        || profile.targets().anyMatch(target -> target.mobile().isEmpty()))) {
            return completedFuture(HeldParts.hold(
                    message, node.clock().instant().plus(settings().partsTimeout())));
        }
        if (filters
                && (lonePart
                        ? Filters.anyMatchesPart(profile.filters(), sms)
                        : Filters.anyMatches(profile.filters(), sms))) {
            return mode.reject("filtered", ruleOf(profile, message, "filters"));
        }
        if (filters
                && settings().unreadable() == ProfilesSettings.Fate.DROP
                && sms.text().isEmpty()) {
            return mode.reject("unreadable", ruleOf(profile, message, "filters"));
        }
        // A message that was taken outside a window is not dropped for having waited into one.
        boolean arriving = mode != Mode.WAITING && !Copies.areMade(message);
        if (arriving && TimeWindow.dropsAt(profile.windows(), firstChance(message), zoneOf(profile))) {
            return mode.reject("time-window", ruleOf(profile, message, "time windows"));
        }
        return passOn(profile, heldBy(profile, message), sms, mode.further());
    }

    /** Returns the message, held if the subscriber has a time window at its first chance of delivery. */
    Message heldBy(Profile profile, Message message) {
        if (profile.windows().isEmpty()) {
            return message;
        }
        Instant from = firstChance(message);
        Instant opening =
                TimeWindow.nextOpening(profile.windows(), from, zoneOf(profile)).orElse(message.expires());
        return opening.isAfter(from) ? QuietHours.hold(message, nextLook(from, opening)) : message;
    }

    private Instant firstChance(Message message) {
        Instant now = node.clock().instant();
        return message.notBefore().isAfter(now) ? message.notBefore() : now;
    }

    private ZoneId zoneOf(Profile profile) {
        return requireNonNullElse(profile.timeZone(), node.network().timeZone());
    }

    /** Steps of the clock, so that messages which are held together are also released together, in their order. */
    private Instant nextLook(Instant from, Instant opening) {
        Instant step = Instant.ofEpochSecond((from.getEpochSecond() / REMOTE_STEP_SECONDS + 1) * REMOTE_STEP_SECONDS);
        return settings().server() != null && step.isBefore(opening) ? step : opening;
    }

    /** A forward that cannot or may not be made leaves the message to the subscriber's own handset, so none is lost. */
    private CompletionStage<Verdict> passOn(Profile profile, Message message, Payload.Sms sms, Mode mode) {
        Msisdn subscriber = profile.number();
        Target forward = profile.forward();
        if (forward == null && profile.copy().isEmpty()) {
            return completedFuture(Verdict.proceed(message));
        }
        Message original = message;
        CompletionStage<Work> copies = completedFuture(Work.NONE);
        for (Target target : mode == Mode.WAITING || Copies.areMade(message) ? List.<Target>of() : profile.copy()) {
            if (!target.equals(forward) && mayGo(subscriber, target, message, sms)) {
                Message copy = copy(subscriber, target, withPreface(message));
                original = Copies.withCopy(original, copy.id());
                copies = copies.thenCombine(storing(copy, mode), Work::then);
            }
        }
        CompletionStage<Verdict> verdict = forward != null && mayGo(subscriber, forward, message, sms)
                ? decide(ForwardTrail.extended(withPreface(original), subscriber, forward), mode)
                : completedFuture(Verdict.proceed(original));
        return verdict.thenCombine(copies, ProfileStep::withWork);
    }

    private Message withPreface(Message message) {
        return message.get(Attributes.FORWARD_PREFACE)
                .flatMap(preface -> ((Payload.Sms) message.payload()).text().map(preface::concat))
                .map(text -> message.withPayload(path.text(text)).without(Attributes.FORWARD_PREFACE))
                .orElse(message);
    }

    private boolean mayGo(Msisdn subscriber, Target target, Message message, Payload.Sms sms) {
        boolean loops = target.mobile()
                .filter(number -> ForwardTrail.count(message) >= settings().mostForwards()
                        || ForwardTrail.hasPassed(message, number))
                .isPresent();
        boolean alias = target.mobile()
                .flatMap(number -> node.find(AliasedSenders.class).filter(aliases -> aliases.isAlias(number)))
                .isPresent();
        return !loops
                && !alias
                && !message.has(Attributes.NO_FORWARDING)
                && TargetRules.suits(target, sms)
                && targets.objection(subscriber, target).isEmpty();
    }

    private Message copy(Msisdn subscriber, Target target, Message message) {
        Message copy = path.draft(
                        new Origin(Copies.ORIGIN, subscriber.digits()),
                        message.sender(),
                        Address.of(target.mobile().orElse(subscriber)),
                        message.payload())
                .withSender(message.sender())
                .withExpires(message.expires())
                .withCopyOf(Attributes.SENDER_URI, message);
        return ForwardTrail.extended(
                ForwardTrail.shared(message, QuietHours.shared(message, copy)), subscriber, target);
    }

    /** Returns the work that stores a copy, if its target takes it. */
    private CompletionStage<Work> storing(Message copy, Mode mode) {
        return decide(copy, mode)
                .thenApply(Affected::listed)
                .thenCompose(verdict -> verdict instanceof Verdict.Proceed screened
                        ? route(screened.message()).thenApply(routed -> withWork(routed, screened.work()))
                        : completedFuture(verdict))
                .thenApply(verdict -> {
                    if (verdict instanceof Verdict.Proceed proceed) {
                        return proceed.work().then(ledger -> Copies.store(ledger, proceed.message()));
                    }
                    if (verdict instanceof Verdict.Refuse refuse
                            && refuse.refusal().isTemporary()) {
                        throw new RefusedException(refuse.refusal());
                    }
                    return verdict instanceof Verdict.Settle settle ? settle.work() : Work.NONE;
                });
    }

    static Verdict withWork(Verdict verdict, Work work) {
        if (verdict instanceof Verdict.Proceed proceed) {
            return new Verdict.Proceed(proceed.message(), proceed.work().then(work));
        }
        return verdict instanceof Verdict.Settle settle
                ? new Verdict.Settle(settle.outcome(), settle.work().then(work), settle.rule())
                : verdict;
    }

    /** A block also stops what the blocked number forwards. */
    private boolean isFrom(List<SenderPattern> senders, Message message) {
        return SenderPattern.anyMatches(senders, message.sender(), numbering)
                || ForwardTrail.last(message)
                        .filter(by -> SenderPattern.anyMatches(senders, Address.of(by), numbering))
                        .isPresent();
    }

    /** It names no number but the sender's, since a record is erased only with its sender or its recipient. */
    private static String ruleOf(Profile profile, Message message, String list) {
        return profile.number().digits().equals(message.recipient().value())
                ? "the recipient's " + list
                : "the " + list + " of the subscriber to whom it was forwarded";
    }

    private String blocking(List<SenderPattern> senders, Message message) {
        return senders.stream()
                .filter(entry -> SenderPattern.anyMatches(List.of(entry), message.sender(), numbering))
                .findFirst()
                .map(entry -> ", entry " + entry)
                .orElse(", which has the forwarder");
    }

    private Verdict count(Message before, Verdict verdict) {
        String result = "refused";
        if (verdict instanceof Verdict.Settle settle) {
            result = settle.outcome().cause();
        } else if (verdict instanceof Verdict.Proceed proceed) {
            Message after = proceed.message();
            if (after.equals(before) || after.destination().is(HeldParts.KIND)) {
                return verdict;
            }
            result = after.destination().equals(before.destination()) ? "held" : "forwarded";
        }
        if (!before.has(Attributes.TRIAL)) {
            node.metrics().counter("profile_decisions", "result", result).increment();
        }
        return verdict;
    }

    private ProfilesSettings settings() {
        return targets.settings().get();
    }

    /** What a block does, and whether parts may still be held. */
    private enum Mode {
        /** A block refuses the message. This holds only at its first recipient. */
        REFUSING,
        DROPPING,
        /** Its parts have been acknowledged and collected, and are not held again. */
        COLLECTED,
        /** It has been stored, and the question is only whether the rules still say the same. */
        WAITING,
        /** They do not, and it is on its way again. */
        MOVING;

        Mode further() {
            return this == REFUSING ? DROPPING : this;
        }

        CompletionStage<Verdict> reject(String cause, String rule) {
            return completedFuture(
                    this == REFUSING
                            ? new Verdict.Refuse(Refusal.BARRED, rule)
                            : new Verdict.Settle(new Outcome(Outcome.State.REJECTED, cause), Work.NONE, rule));
        }
    }
}
