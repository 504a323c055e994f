package org.signalbox.ra.api.path;

/** What a step decides. Its work is done in the transaction that stores or drops the message. */
public sealed interface Verdict {
    static Verdict proceed(Message message) {
        return new Proceed(message, Work.NONE);
    }

    /** Goes on to the next step, perhaps changed. */
    record Proceed(Message message, Work work) implements Verdict {}
    /** Is acknowledged and settled at once: dropped by a rule, or consumed by a service. */
    record Settle(Outcome outcome, Work work) implements Verdict {}
    /** Is not taken. Nothing is stored, and no step's work is done. */
    record Refuse(Refusal refusal) implements Verdict {}
}
