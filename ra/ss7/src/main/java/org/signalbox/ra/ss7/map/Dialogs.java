package org.signalbox.ra.ss7.map;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.mobicents.protocols.ss7.tcap.api.TCAPException;
import org.mobicents.protocols.ss7.tcap.api.tc.dialog.Dialog;
import org.mobicents.protocols.ss7.tcap.asn.comp.PAbortCauseType;
import org.signalbox.ra.api.adaptor.AdaptorContext;
import org.signalbox.ra.api.map.MapOutcome.Fault;
import org.signalbox.ra.api.map.SccpParty;
import org.signalbox.ra.api.node.HomeNetwork;
import org.signalbox.ra.api.node.Inbound;
import org.signalbox.ra.api.node.RateLimit;
import org.signalbox.ra.ss7.link.RouteChoice;
import org.signalbox.ra.ss7.link.SccpAddresses;
import org.signalbox.ra.ss7.link.SignallingPoint;
import org.signalbox.sms.Octets;

/** The open dialogs, their limits and their timers. They live on the event thread, so nothing here needs a lock. */
final class Dialogs {
    /** One sweep stands in for a timer for each dialog, so there are no cancelled timers to pile up. */
    private static final Duration SWEEP = Duration.ofMillis(100);

    private final MapSettings settings;
    private final SignallingPoint point;
    private final AdaptorContext context;
    private final Tcap tcap;
    private final Identity identity;
    private final Tally tally;
    private final VersionMemory versions;
    private final RateLimit inboundRate;
    private final Map<Long, Conversation> open = new HashMap<>();
    private final AtomicInteger inbound = new AtomicInteger();
    private final AtomicInteger outbound = new AtomicInteger();
    private final AtomicInteger working = new AtomicInteger();
    private final Silences silences = new Silences();
    private final AtomicInteger submissions = new AtomicInteger();
    private volatile @Nullable Thread eventThread;
    private volatile boolean draining;
    private volatile boolean closed;
    private boolean sweeping;
    private long reviewed = System.nanoTime();

    Dialogs(
            MapSettings settings,
            SignallingPoint point,
            AdaptorContext context,
            Tcap tcap,
            Identity identity,
            Tally tally) {
        this.settings = settings;
        this.point = point;
        this.context = context;
        this.tcap = tcap;
        this.identity = identity;
        this.tally = tally;
        versions = new VersionMemory(settings.versionMemory(), System::nanoTime);
        inboundRate = new RateLimit(settings.maxInboundRate());
    }

    MapSettings settings() {
        return settings;
    }

    HomeNetwork home() {
        return context.network();
    }

    Identity identity() {
        return identity;
    }

    Tally tally() {
        return tally;
    }

    /** Returns the count of MO messages that wait for their answer, which depends on this node alone. */
    AtomicInteger submissions() {
        return submissions;
    }

    Silences silences() {
        return silences;
    }

    VersionMemory versions() {
        return versions;
    }

    /** Runs the task on the event thread: at once if this is it. */
    void run(Runnable task) {
        if (Thread.currentThread().equals(eventThread)) {
            task.run();
        } else {
            later(task);
        }
    }

    void later(Runnable task) {
        context.events().execute(() -> {
            if (eventThread == null) {
                eventThread = Thread.currentThread();
            }
            task.run();
        });
    }

    /** Completes in a task of its own, so that a service that retries at once does not recurse. */
    void fail(Invocation<?> invocation, Fault fault) {
        later(() -> invocation.complete(fault));
    }

    void fire(Inbound event) {
        context.fire(event);
    }

    /** Gives a filtered message to jSS7, which calls {@link Indications}. */
    void receive(Packet packet, TcapHeader header, byte[] cleaned) {
        Octets ours = header.destination();
        Octets theirs = header.origin();
        if (ours != null && !open.containsKey(TcapHeader.number(ours))) {
            tally.stray();
            if (theirs != null) {
                tcap.abort(packet, theirs, identity.answering(packet.called()), PAbortCauseType.UnrecognizedTxID);
            }
            return;
        }
        // A quarter more dialogs than the limit may open, so that a handshake still learns the MAP cause.
        if (ours == null && (closed || inbound.get() > settings.maxDialogs() + settings.maxDialogs() / 4)) {
            tally.refused("dialogs");
            tcap.abort(
                    packet,
                    requireNonNull(theirs),
                    identity.answering(packet.called()),
                    PAbortCauseType.ResourceLimitation);
            return;
        }
        tcap.deliver(packet, cleaned);
    }

    /** Returns the reason why a peer's operation cannot be taken now, if there is one. */
    @Nullable
    String obstacleTo(Operation operation) {
        if (draining && operation != Operation.ALERT && operation != Operation.DELIVERY_STATUS) {
            return "draining";
        }
        if (inbound.get() > settings.maxDialogs()) {
            return "dialogs";
        }
        return inboundRate.tryAcquire() ? null : "rate";
    }

    RouteChoice route(SccpParty called) {
        if (closed) {
            return new RouteChoice.NoLink();
        }
        return outbound.get() >= settings.maxDialogs() ? new RouteChoice.Congested() : point.route(called);
    }

    Fault whyUnsent() {
        return point.isReady() ? Fault.CONGESTED : Fault.NO_LINK;
    }

    Conversation open(Terms terms, Subject subject, Caller opener) {
        try {
            Dialog dialog = tcap.getNewDialog(SccpAddresses.of(terms.local()), SccpAddresses.of(terms.remote()));
            return add(
                    new Conversation(this, new Wire(dialog, tcap.getDialogPrimitiveFactory()), terms, subject, opener));
        } catch (TCAPException e) {
            throw new IllegalStateException("jSS7 has no limit of its own on dialogs here", e);
        }
    }

    Conversation add(Conversation conversation) {
        open.put(conversation.id(), conversation);
        (conversation.isOurs() ? outbound : inbound).incrementAndGet();
        scheduleSweep();
        return conversation;
    }

    Optional<Conversation> find(long transactionId) {
        return Optional.ofNullable(open.get(transactionId));
    }

    void remove(Conversation conversation) {
        if (open.remove(conversation.id(), conversation)) {
            (conversation.isOurs() ? outbound : inbound).decrementAndGet();
        }
    }

    void onWorkChanged(int change) {
        working.addAndGet(change);
    }

    /** Nobody knows which link carried a dialog, so those that are not answered soon count as lost. */
    void onLinkLost(boolean anyLeft) {
        long latest = System.nanoTime() + (anyLeft ? settings.linkLossGrace().toNanos() : 0);
        open.values().forEach(conversation -> conversation.onLinkLost(latest));
    }

    private void scheduleSweep() {
        if (!sweeping && !open.isEmpty()) {
            sweeping = true;
            context.events().schedule(SWEEP, this::sweep);
        }
    }

    private void sweep() {
        sweeping = false;
        scheduleSweep();
        long now = System.nanoTime();
        reviewSilences(now);
        for (Conversation due :
                open.values().stream().filter(each -> each.isDue(now)).toList()) {
            if (due.isDue(now)) {
                due.onTimer();
            }
        }
    }

    /** Tells whether a dialog with this peer would only wait out its time, and take room that is scarce. */
    boolean isHopeless(SccpParty called) {
        return outbound.get() > settings.maxDialogs() / 4 && silences.isSilent(called);
    }

    private void reviewSilences(long now) {
        long periodAgo = now - Silences.PERIOD.toNanos();
        // Well below that limit, so that a count which hovers there does not wipe what is known.
        if (outbound.get() <= settings.maxDialogs() / 8) {
            silences.forget();
        } else if (reviewed - periodAgo <= 0) {
            reviewed = now;
            silences.review(open.values().stream()
                    .filter(each -> each.isUnansweredSince(periodAgo))
                    .map(each -> each.terms().remote()));
        }
    }

    void drain() {
        draining = true;
    }

    boolean isBusy() {
        return working.get() > 0;
    }

    MapStatus status() {
        return new MapStatus(inbound.get(), outbound.get(), versions.size(), draining);
    }

    void close() {
        closed = true;
        if (inbound.get() + outbound.get() > 0) {
            run(() -> List.copyOf(open.values()).forEach(conversation -> conversation.abort(Fault.ABORTED)));
        }
    }
}
