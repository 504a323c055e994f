package org.signalbox.ra.ss7.map;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.mobicents.protocols.ss7.tcap.asn.comp.InvokeProblemType;
import org.signalbox.ra.api.map.MapError;
import org.signalbox.ra.api.map.MapError.DeliveryFailure;
import org.signalbox.ra.api.map.MapOutcome;
import org.signalbox.ra.api.map.MapOutcome.Fault;
import org.signalbox.ra.api.map.MapRequest;
import org.signalbox.ra.api.map.WaitingData;
import org.signalbox.ra.api.node.Inbound;

/** The half of a dialog that serves the peer's operations: it fires them as events and sends their answers. */
final class Responder {
    static final int MOST_UNANSWERED = 16;

    private final Dialogs dialogs;
    private final Conversation conversation;
    private final Wire wire;
    private final Terms terms;
    private final List<Incoming<?>> unanswered = new ArrayList<>(1);
    private Subject subject;
    private boolean expectsMore;
    private boolean silent;

    Responder(Dialogs dialogs, Conversation conversation, Wire wire, Terms terms, Subject subject) {
        this.dialogs = dialogs;
        this.conversation = conversation;
        this.wire = wire;
        this.terms = terms;
        this.subject = subject;
    }

    Terms terms() {
        return terms;
    }

    boolean isServing() {
        return !unanswered.isEmpty();
    }

    /** Tells whether a dialog that the peer opened has done its work. */
    boolean isFinished() {
        return unanswered.isEmpty() && !expectsMore;
    }

    /** Tells whether the dialog ends by prior arrangement, without a message. */
    boolean isSilent() {
        return silent;
    }

    /** Keeps a dialog whose first message has no operation. */
    void expectMore() {
        expectsMore = true;
    }

    boolean isWaitingForPeer() {
        return unanswered.isEmpty() && expectsMore;
    }

    void onBadComponent() {
        expectsMore = false;
    }

    void onInvoke(long id, int code, @Nullable Ber argument) {
        if (code == UssdCodec.BEGIN_SUBSCRIBER_ACTIVITY
                && terms.context() == ApplicationContext.USSD
                && terms.version() == 1) {
            onActivity(id, argument);
            return;
        }
        expectsMore = false;
        Operation operation = Operation.of(terms.context(), terms.version(), code, argument);
        if (operation == null || (conversation.isOurs() && !operation.isFromNetwork())) {
            dialogs.tally().refused("unknown-operation");
            wire.reject(id, InvokeProblemType.UnrecognizedOperation);
            return;
        }
        dialogs.tally().received(operation);
        try {
            MapRequest<?> request =
                    Codecs.decodeArgument(operation, argument, terms.version(), subject, dialogs.home());
            subject = Subject.of(request).orElse(subject);
            admit(id, operation, request);
        } catch (MalformedException e) {
            dialogs.tally().badInput("map", wire.peer(), e.getMessage());
            wire.reject(id, InvokeProblemType.MistypedParameter);
        } catch (IllegalArgumentException e) {
            dialogs.tally().badInput("map", wire.peer(), e.getMessage());
            refuse(id, operation, MapError.of(MapError.UNEXPECTED_DATA_VALUE), null);
        }
    }

    private void onActivity(long id, @Nullable Ber argument) {
        try {
            subject = UssdCodec.decodeActivity(argument, dialogs.home());
            wire.consume(id);
            expectsMore = true;
        } catch (MalformedException | IllegalArgumentException e) {
            dialogs.tally().badInput("map", wire.peer(), e.getMessage());
            wire.reject(id, InvokeProblemType.MistypedParameter);
        }
    }

    private void admit(long id, Operation operation, MapRequest<?> request) {
        // A question within a dialog of ours is part of work that was accepted before.
        String obstacle = unanswered.size() >= MOST_UNANSWERED
                ? "operations"
                : conversation.isOurs() ? null : dialogs.obstacleTo(operation);
        if (obstacle != null) {
            dialogs.tally().refused(obstacle);
            refuse(id, operation, congestion(operation), null);
            return;
        }
        Incoming<?> incoming = Incoming.of(this, id, request);
        if (operation.isAnswered(terms.version())) {
            unanswered.add(incoming);
            count(incoming, 1);
        } else {
            silent = true;
        }
        dialogs.fire(incoming.event(dialogs.identity().inward(request)));
    }

    private static MapError congestion(Operation operation) {
        return operation == Operation.MO_FORWARD
                ? MapError.of(DeliveryFailure.SC_CONGESTION)
                : MapError.of(MapError.SYSTEM_FAILURE);
    }

    <T> CompletionStage<MapOutcome<T>> ask(Incoming<?> within, MapRequest<T> question) {
        Invocation<T> invocation = new Invocation<>(question, dialogs.tally(), () -> {});
        dialogs.run(() -> {
            if (!unanswered.contains(within)) {
                dialogs.fail(invocation, Fault.ABORTED);
            } else if (within.operation() != Operation.PROCESS_USSD
                    || !invocation.operation().isFromNetwork()
                    || conversation.isWaiting()) {
                dialogs.fail(invocation, Fault.REJECTED);
            } else if (terms.version() == 1) {
                dialogs.fail(invocation, Fault.NO_COMMON_VERSION);
            } else {
                conversation.invoke(invocation, question);
            }
        });
        return invocation.stage();
    }

    void answer(Incoming<?> incoming, MapOutcome<?> outcome) {
        dialogs.run(() -> {
            if (!unanswered.remove(incoming)) {
                return;
            }
            count(incoming, -1);
            if (outcome instanceof MapOutcome.Failed) {
                conversation.abort(Fault.ABORTED);
                return;
            }
            expectsMore = false;
            if (outcome instanceof MapOutcome.Result<?> result) {
                accept(incoming, result);
            } else if (outcome instanceof MapOutcome.Refused<?> refused) {
                refuse(incoming.id(), incoming.operation(), refused.error(), refused.waiting());
            }
            conversation.flush();
        });
    }

    private void accept(Incoming<?> incoming, MapOutcome.Result<?> result) {
        Operation operation = incoming.operation();
        try {
            wire.result(
                    incoming.id(),
                    operation.code(terms.version()),
                    Codecs.encodeResult(operation, result, terms.version()));
            inform(operation, result.waiting());
            expectsMore = incoming.keepsDialog();
        } catch (IllegalArgumentException e) {
            dialogs.tally().unencodable(operation, e);
            refuse(incoming.id(), operation, MapError.of(MapError.SYSTEM_FAILURE), null);
        }
    }

    private void refuse(long id, Operation operation, MapError error, @Nullable WaitingData waiting) {
        MapError allowed = ErrorCodec.nearest(error, operation, terms.version());
        if (allowed != null) {
            wire.error(id, allowed.code(), ErrorCodec.encode(allowed, terms.version()));
            inform(operation, waiting);
        } else if (error.code() == MapError.FACILITY_NOT_SUPPORTED) {
            wire.reject(id, InvokeProblemType.UnrecognizedOperation);
        } else {
            wire.reject(
                    id,
                    error.code() == MapError.UNEXPECTED_DATA_VALUE
                            ? InvokeProblemType.MistypedParameter
                            : InvokeProblemType.ResourceLimitation);
        }
    }

    private void inform(Operation operation, @Nullable WaitingData waiting) {
        if (waiting != null && operation == Operation.ROUTING_INFO && terms.version() > 1) {
            wire.invoke(WaitingCodec.INFORM_SERVICE_CENTRE, WaitingCodec.encodeInform(waiting, terms.version()), false);
        }
    }

    void refuseUnserved(Incoming<?> incoming, Inbound.Reason reason) {
        dialogs.tally().refused(Tally.label(reason));
        answer(
                incoming,
                MapOutcome.refused(
                        switch (reason) {
                            case NO_SERVICE -> MapError.of(MapError.FACILITY_NOT_SUPPORTED);
                            case OVERLOAD -> congestion(incoming.operation());
                            case SERVICE_FAILED -> MapError.of(MapError.SYSTEM_FAILURE);
                        }));
    }

    void onAnswerTimeout() {
        for (Incoming<?> late : List.copyOf(unanswered)) {
            dialogs.tally().refused("answer-timeout");
            answer(late, MapOutcome.refused(MapError.of(MapError.SYSTEM_FAILURE)));
        }
    }

    /** Makes later answers count for nothing. */
    void onClosed() {
        unanswered.forEach(incoming -> count(incoming, -1));
        unanswered.clear();
    }

    private void count(Incoming<?> incoming, int change) {
        if (incoming.operation() == Operation.MO_FORWARD) {
            dialogs.submissions().addAndGet(change);
        }
    }
}
