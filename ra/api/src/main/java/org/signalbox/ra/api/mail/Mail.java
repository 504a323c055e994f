package org.signalbox.ra.api.mail;

import java.time.Instant;
import org.signalbox.sms.MessageId;

/**
 * A plain-text mail.
 *
 * @param id goes into Message-ID, so that a receiver can tell a repeat
 */
public record Mail(MessageId id, MailAddress to, Instant date, String subject, String text) {
    /** Leaves the content out, so that it never reaches a log. */
    @Override
    public String toString() {
        return "Mail[" + id + "]";
    }
}
