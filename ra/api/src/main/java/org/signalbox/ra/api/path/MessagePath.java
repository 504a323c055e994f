package org.signalbox.ra.api.path;

import java.util.concurrent.CompletionStage;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.signalbox.sms.Address;
import org.signalbox.sms.MessageId;

/** Published by the centre. Use it on the event thread, where its stages also complete. */
public interface MessagePath {
    /** Returns a new unresolved message with normalised addresses, the default validity and no report. Safe on any thread. */
    Message draft(Origin origin, Address sender, Address recipient, Payload payload);
    /** Returns an id that no other message has. Safe on any thread. */
    MessageId newId();
    /** Returns text as a payload, with a fresh reference if it needs several parts. Safe on any thread. */
    Payload.Sms text(String text);

    /**
     * Resolves, screens and stores. The stage always completes normally.
     *
     * @param key if not null, a later message of the same origin with this key is a repeat
     * @param work done in the same transaction, before the message is stored, unless it is refused or a repeat
     */
    CompletionStage<Admission> submit(Message message, @Nullable String key, Work work);

    default CompletionStage<Admission> submit(Message message) {
        return submit(message, null, Work.NONE);
    }
    /** Runs the steps and stores nothing. The verdict holds the work of them all. The stage always completes normally. */
    CompletionStage<Verdict> screen(Message message);
    /** Works on messages and documents in one synced transaction. The rules of {@code Store.write} apply. */
    <T> CompletionStage<T> transact(Function<Ledger, T> work);
    /** Tries a destination's queue now, on whichever node works it. */
    void wake(Destination destination);

    /** Adds a step. Lower orders run first: see the constants of {@link Step}. */
    void addStep(int order, Step step);
    /** Adds a leg for a kind of destination. Lower orders are tried first. */
    void addLeg(String destinationKind, int order, Leg leg);
    /** Adds a guard for the messages that have this attribute. Reports on them are not guarded. */
    void addGuard(String attribute, Guard guard);

    /** Adds work to the transaction that settles each message. */
    void onSettled(BiConsumer<Settled, Ledger> work);
}
