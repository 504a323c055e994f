package org.signalbox.ra.api.mail;

import java.util.concurrent.CompletionStage;

/** Hands mail to the operator's mail server. */
public interface Mailer {
    /** Tries once. The stage always completes normally, on the event thread, within a time limit. */
    CompletionStage<MailOutcome> send(Mail mail);
}
