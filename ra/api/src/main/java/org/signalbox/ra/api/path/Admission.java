package org.signalbox.ra.api.path;

import org.signalbox.sms.MessageId;

/** What to tell the sender. */
public sealed interface Admission {
    /** Committed. If {@code repeat}, the id is that of the earlier message with the same key, and nothing was stored. */
    record Accepted(MessageId id, boolean repeat) implements Admission {}
    /** Not stored. */
    record Refused(Refusal refusal) implements Admission {}
}
