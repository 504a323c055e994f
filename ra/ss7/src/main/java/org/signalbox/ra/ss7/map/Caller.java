package org.signalbox.ra.ss7.map;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.signalbox.ra.api.map.MapDialog;
import org.signalbox.ra.api.map.MapOutcome;
import org.signalbox.ra.api.map.MapOutcome.Fault;
import org.signalbox.ra.api.map.MapRequest;
import org.signalbox.ra.api.map.MapRequest.MtForward;
import org.signalbox.ra.api.map.SccpParty;
import org.signalbox.ra.ss7.link.RouteChoice;
import org.signalbox.sms.GlobalTitle;

/** A service's operations with one peer, over as many TCAP dialogs as they need. This is the one version fallback. */
final class Caller implements MapDialog {
    static final int MOST_QUEUED = 64;

    private final Dialogs dialogs;
    private final SccpParty called;
    private final @Nullable SccpParty calling;
    private final Queue<Invocation<?>> queued = new ArrayDeque<>(1);
    private @Nullable Invocation<?> current;
    private @Nullable Conversation conversation;
    private @Nullable MapRequest<?> previous;
    private @Nullable GlobalTitle routeCentre;
    private boolean followsUp;
    private boolean fellBack;
    private boolean remembered;
    private boolean closed;

    Caller(Dialogs dialogs, SccpParty called, @Nullable SccpParty calling) {
        this.dialogs = dialogs;
        this.called = called;
        this.calling = calling;
    }

    @Override
    public <R> CompletionStage<MapOutcome<R>> invoke(MapRequest<R> request) {
        Invocation<R> invocation = new Invocation<>(request, dialogs.tally(), this::advance);
        dialogs.run(() -> {
            if (closed || queued.size() >= MOST_QUEUED) {
                dialogs.fail(invocation, closed ? Fault.ABORTED : Fault.CONGESTED);
            } else {
                queued.add(invocation);
                advance();
            }
        });
        return invocation.stage();
    }

    @Override
    public void close() {
        dialogs.run(() -> {
            closed = true;
            queued.forEach(invocation -> dialogs.fail(invocation, Fault.ABORTED));
            queued.clear();
            endConversation();
        });
    }

    private void advance() {
        if ((current != null && !current.isDone()) || queued.isEmpty()) {
            return;
        }
        Invocation<?> next = queued.remove();
        current = next;
        fellBack = false;
        followsUp = canFollow(next.request());
        previous = next.request();
        if (followsUp) {
            requireNonNull(conversation).invoke(next, dialogs.identity().outward(next.request(), routeCentre));
        } else {
            endConversation();
            open(next, Integer.MAX_VALUE);
        }
    }

    /** A dialog is about one subscriber, and goes on only for further messages or further USSD. */
    private boolean canFollow(MapRequest<?> next) {
        if (conversation == null
                || !conversation.isOpen()
                || previous == null
                || !Subject.of(previous).equals(Subject.of(next))) {
            return false;
        }
        if (previous instanceof MtForward last) {
            return last.more()
                    && next instanceof MtForward
                    && conversation.terms().version() > 1;
        }
        return Operation.of(previous).isFromNetwork() && Operation.of(next).isFromNetwork();
    }

    private void endConversation() {
        if (conversation != null) {
            conversation.end();
        }
    }

    private void open(Invocation<?> invocation, int ceiling) {
        if (dialogs.isHopeless(called)) {
            // As congestion it would be tried again far more often.
            dialogs.fail(invocation, Fault.TIMEOUT);
            return;
        }
        RouteChoice choice = dialogs.route(called);
        if (!(choice instanceof RouteChoice.Usable route)) {
            dialogs.fail(
                    invocation,
                    choice instanceof RouteChoice.NoLink
                            ? Fault.NO_LINK
                            : choice instanceof RouteChoice.NoRoute ? Fault.UNROUTABLE : Fault.CONGESTED);
            return;
        }
        ApplicationContext context = invocation.operation().context();
        SccpParty local = calling == null ? dialogs.identity().calling(route, invocation.operation()) : calling;
        int highest = Math.min(
                ceiling,
                Math.min(context.highest(), dialogs.identity().limitOf(local).highest()));
        int lowest = Codecs.lowestVersion(invocation.request());
        if (lowest > highest) {
            dialogs.fail(invocation, Fault.NO_COMMON_VERSION);
            return;
        }
        int known = dialogs.versions().highest(called, context);
        int version = fellBack ? highest : Math.max(lowest, Math.min(highest, known));
        remembered = fellBack ? remembered : version < highest;
        routeCentre = route.serviceCentre();
        conversation = dialogs.open(new Terms(context, version, local, called), Subject.of(invocation.request()), this);
        conversation.open(invocation, dialogs.identity().outward(invocation.request(), routeCentre));
    }

    /**
     * Tries again in a lower version. A suggestion that is not lower counts as a wish for the next one down.
     *
     * @param explicit whether the peer said that the version is the trouble
     */
    void fallBack(Invocation<?> invocation, int refused, int suggested, boolean explicit) {
        int version = Math.min(suggested, refused - 1);
        if (version < Codecs.lowestVersion(invocation.request())) {
            if (remembered) {
                // The peer may have been upgraded. The next attempt starts from the top, so this failure is not final.
                dialogs.versions().forget(called, invocation.operation().context());
            }
            invocation.complete(explicit && !remembered ? Fault.NO_COMMON_VERSION : Fault.ABORTED);
            return;
        }
        fellBack = true;
        dialogs.tally().fellBack(version);
        open(invocation, version);
    }

    /** A version is remembered only once it has worked: a peer in trouble may abort for other reasons. */
    void onAccepted(Terms terms) {
        if (fellBack) {
            dialogs.versions().remember(called, terms.context(), terms.version());
        }
    }

    /** Gives a further message a dialog of its own, if it crossed the peer's end of the last one. */
    boolean reopen(Invocation<?> invocation) {
        if (!followsUp || invocation.operation() != Operation.MT_FORWARD) {
            return false;
        }
        followsUp = false;
        open(invocation, Integer.MAX_VALUE);
        return true;
    }
}
