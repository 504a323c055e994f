package org.signalbox.ra.ss7.map;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.mobicents.protocols.ss7.tcap.asn.comp.Component;
import org.mobicents.protocols.ss7.tcap.asn.comp.Invoke;
import org.mobicents.protocols.ss7.tcap.asn.comp.ProblemType;
import org.mobicents.protocols.ss7.tcap.asn.comp.Reject;
import org.signalbox.ra.api.map.MapOutcome.Fault;
import org.signalbox.ra.api.map.MapRequest;
import org.signalbox.sms.GlobalTitle;
import org.signalbox.sms.Msisdn;

/** One MAP dialog, at either end: our operation in it, its timer, and when it ends. Used only on the event thread. */
final class Conversation {
    /** How long the answer to SendRoutingInfoForSM is held for an InformServiceCentre in a later message. */
    private static final Duration INFORM_WAIT = Duration.ofMillis(500);

    /** What the dialog waits for. Each wait has a timer. */
    private enum State {
        /** The peer's next operation, or ours. */
        IDLE,
        /** The acceptance of our empty TC-BEGIN. */
        HANDSHAKE,
        /** The peer's answer. */
        INVOKED,
        /** InformServiceCentre, after the answer. */
        ANSWERED,
        /** A service's answer. */
        SERVING,
        CLOSED
    }

    private final Dialogs dialogs;
    private final Wire wire;
    private final Terms terms;
    private final @Nullable Caller opener;
    private final Responder responder;
    private final long begun = System.nanoTime();
    private State state = State.IDLE;
    private long deadline;
    private Fault onExpiry = Fault.TIMEOUT;
    private boolean accepted;
    private boolean receiving;
    private @Nullable Invocation<?> invocation;
    private @Nullable Ber heldArgument;

    Conversation(Dialogs dialogs, Wire wire, Terms terms, Subject subject, @Nullable Caller opener) {
        this.dialogs = dialogs;
        this.wire = wire;
        this.terms = terms;
        this.opener = opener;
        this.responder = new Responder(dialogs, this, wire, terms, subject);
        deadline = begun + dialogs.settings().timeout().toNanos();
    }

    long id() {
        return wire.id();
    }

    Terms terms() {
        return terms;
    }

    boolean isOurs() {
        return opener != null;
    }

    boolean isOpen() {
        return state != State.CLOSED;
    }

    boolean isWaiting() {
        return invocation != null;
    }

    /** Sends TC-BEGIN with the operation, or without it if the two do not fit one message (TS 29.002 23.2.1, 23.3.1). */
    void open(Invocation<?> first, MapRequest<?> request) {
        int version = terms.version();
        Ber argument = encode(first, request);
        if (argument == null) {
            close();
            wire.release();
            return;
        }
        Ber openInfo = null;
        if (terms.context() == ApplicationContext.USSD) {
            var origin = new GlobalTitle(
                    Msisdn.isValid(terms.local().digits())
                            ? terms.local().digits()
                            : dialogs.home().serviceCentre().digits());
            if (version == 1) {
                wire.invoke(
                        UssdCodec.BEGIN_SUBSCRIBER_ACTIVITY,
                        UssdCodec.encodeActivity(Subject.of(request), origin),
                        false);
            } else {
                openInfo = Subject.of(request).openInfo(origin);
            }
        }
        invocation = first;
        first.sentAs(Invocation.UNSENT);
        boolean answered = first.operation().isAnswered(version);
        if (version == 1 || wire.fitsInBegin(argument, openInfo)) {
            first.sentAs(wire.invoke(first.operation().code(version), argument, answered));
        } else {
            heldArgument = argument;
        }
        settle();
        if (!wire.begin(version == 1 ? null : terms.context().name(version), openInfo)) {
            failToSend();
        } else if (!answered) {
            first.onResult(null, wire.peer());
            onAccepted();
            dialogs.later(() -> drop(Fault.ABORTED));
        }
    }

    /** Sends an operation in the open dialog. */
    void invoke(Invocation<?> next, MapRequest<?> request) {
        Ber argument = encode(next, request);
        if (argument != null) {
            invocation = next;
            next.sentAs(wire.invoke(next.operation().code(terms.version()), argument, true));
            flush();
        }
    }

    private @Nullable Ber encode(Invocation<?> next, MapRequest<?> request) {
        try {
            return Codecs.encodeArgument(request, terms.version());
        } catch (IllegalArgumentException e) {
            dialogs.tally().unencodable(next.operation(), e);
            dialogs.fail(next, Fault.REJECTED);
            return null;
        }
    }

    void onBegin(Component[] components) {
        accepted = true;
        if (components.length == 0) {
            responder.expectMore();
        }
        receive(components, false);
        if (responder.isWaitingForPeer()) {
            wire.owe();
        }
        flush();
    }

    void onContinue(Component[] components) {
        onAccepted();
        receive(components, false);
        Invocation<?> current = invocation;
        if (current != null && heldArgument != null) {
            current.sentAs(wire.invoke(current.operation().code(terms.version()), heldArgument, true));
            heldArgument = null;
        }
        boolean complete = current != null && current.isAnswered() && !(terms.version() > 1 && current.mayBeInformed());
        if (complete) {
            invocation = null;
        }
        flush();
        if (complete) {
            requireNonNull(current).complete(Fault.ABORTED);
        }
    }

    void onEnd(Component[] components) {
        onAccepted();
        receive(components, true);
        if (components.length == 0) {
            onPeerGone();
        } else {
            drop(Fault.ABORTED);
        }
    }

    /** The peer has ended the dialog or does not know it, and has not looked at what we sent last. */
    void onPeerGone() {
        Invocation<?> current = close();
        wire.release();
        if (current != null && (opener == null || current.isAnswered() || !opener.reopen(current))) {
            current.complete(Fault.ABORTED);
        }
    }

    /** The peer has aborted in a way that, as its first answer, asks for at most this version. */
    void onVersionRefused(int suggested, boolean explicit) {
        if (accepted || opener == null) {
            drop(Fault.ABORTED);
            return;
        }
        Invocation<?> current = close();
        wire.release();
        if (current != null) {
            opener.fallBack(current, terms.version(), suggested, explicit);
        }
    }

    private void onAccepted() {
        if (!accepted && opener != null) {
            opener.onAccepted(terms);
            dialogs.silences().onHeard(terms.remote());
        }
        accepted = true;
    }

    private void receive(Component[] components, boolean last) {
        receiving = true;
        for (Component component : components) {
            Invocation<?> current = invocation;
            Long id = component.getInvokeId();
            boolean ours = current != null && id != null && id == current.id();
            if (component instanceof Invoke invoke) {
                onInvoke(invoke, last);
            } else if (component instanceof Reject reject) {
                onReject(reject, ours || id == null);
            } else if (current != null && ours) {
                current.onAnswer(component, wire.peer());
            }
        }
        receiving = false;
    }

    private void onInvoke(Invoke invoke, boolean last) {
        int code = Wire.codeOf(invoke);
        Ber argument = Wire.read(invoke.getParameter());
        if (code == WaitingCodec.INFORM_SERVICE_CENTRE && isOurs() && terms.context() == ApplicationContext.GATEWAY) {
            wire.consume(invoke.getInvokeId());
            if (invocation != null) {
                invocation.onInform(argument, dialogs.home(), wire.peer());
            }
        } else if (last) {
            dialogs.tally().badInput("map", wire.peer(), "an operation came in TC-END, where it cannot be answered");
        } else if (isOpen()) {
            responder.onInvoke(invoke.getInvokeId(), code, argument);
        }
    }

    private void onReject(Reject reject, boolean mayBeOurs) {
        ProblemType type = reject.getProblem().getType();
        if (reject.isLocalOriginated()) {
            dialogs.tally()
                    .badInput("tcap", wire.peer(), "a component is malformed or has an invoke id that cannot be used");
            wire.owe();
        }
        responder.onBadComponent();
        boolean aboutOurInvoke =
                type == ProblemType.General || (type == ProblemType.Invoke && !reject.isLocalOriginated());
        if (invocation != null && mayBeOurs && aboutOurInvoke && !invocation.isAnswered()) {
            heldArgument = null;
            invocation.onRejected();
        }
    }

    /** Sends what is queued, and ends a dialog of the peer's that has done its work. */
    void flush() {
        if (receiving || !isOpen()) {
            return;
        }
        if (isOurs() || !responder.isFinished()) {
            boolean sending = wire.hasUnsent();
            settle();
            if (sending && !wire.proceed()) {
                failToSend();
            }
        } else if (responder.isSilent() && !wire.hasUnsent()) {
            drop(Fault.ABORTED);
        } else {
            finish(wire::end, Fault.ABORTED);
        }
    }

    /** Works out what the dialog now waits for. Only progress restarts the timer, so empty messages keep nothing alive. */
    private void settle() {
        MapSettings settings = dialogs.settings();
        Invocation<?> current = invocation;
        // In a USSD menu both ends have an operation open, and the wait is for the inner one.
        if (responder.isServing() && (isOurs() || current == null)) {
            enter(State.SERVING, settings.answerTimeout());
        } else if (current == null) {
            enter(State.IDLE, terms.context() == ApplicationContext.USSD ? settings.ussdTimeout() : settings.timeout());
        } else if (heldArgument != null) {
            enter(State.HANDSHAKE, settings.timeout());
        } else if (current.isAnswered()) {
            enter(State.ANSWERED, INFORM_WAIT);
        } else {
            enter(State.INVOKED, current.operation().timeout(settings));
        }
    }

    private void enter(State next, Duration limit) {
        if (next != state || (next == State.SERVING && wire.hasUnsent())) {
            dialogs.onWorkChanged(work(next) - work(state));
            state = next;
            deadline = System.nanoTime() + limit.toNanos();
            onExpiry = Fault.TIMEOUT;
        }
    }

    private static int work(State state) {
        return state == State.IDLE || state == State.CLOSED ? 0 : 1;
    }

    boolean isUnansweredSince(long time) {
        return !accepted && begun - time <= 0;
    }

    boolean isDue(long now) {
        return isOpen() && now - deadline >= 0;
    }

    void onTimer() {
        switch (state) {
            case SERVING -> {
                responder.onAnswerTimeout();
                if (isDue(System.nanoTime())) {
                    abort(Fault.TIMEOUT);
                }
            }
            case ANSWERED -> finish(wire::end, Fault.TIMEOUT);
            default -> abort(onExpiry);
        }
    }

    /** Our request or its answer may have been on the link, so the answer has only until the given time. */
    void onLinkLost(long latest) {
        boolean inFlight = state == State.HANDSHAKE || (state == State.INVOKED && isOurs());
        if (inFlight && deadline - latest > 0) {
            deadline = latest;
            onExpiry = Fault.LINK_LOST;
        }
    }

    /** Ends a dialog of ours. One that still waits for the peer is aborted. */
    void end() {
        finish(invocation == null && !responder.isServing() ? wire::end : wire::abort, Fault.ABORTED);
    }

    void abort(Fault fault) {
        finish(wire::abort, fault);
    }

    /** Ends the dialog without a word to the peer. */
    void drop(Fault fault) {
        finish(wire::release, fault);
    }

    private void failToSend() {
        Invocation<?> current = close();
        wire.release();
        if (current != null) {
            dialogs.fail(current, dialogs.whyUnsent());
        }
    }

    private void finish(Runnable lastWord, Fault fault) {
        if (isOpen()) {
            Invocation<?> current = close();
            lastWord.run();
            if (current != null) {
                current.complete(fault);
            }
        }
    }

    /** Leaves the table of dialogs, and returns the invocation that still needs its outcome. */
    private @Nullable Invocation<?> close() {
        Invocation<?> current = invocation;
        invocation = null;
        dialogs.onWorkChanged(-work(state));
        state = State.CLOSED;
        responder.onClosed();
        dialogs.remove(this);
        return current;
    }
}
