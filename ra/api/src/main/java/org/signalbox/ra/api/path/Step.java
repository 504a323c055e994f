package org.signalbox.ra.api.path;

import java.util.concurrent.CompletionStage;

/** Resolves or screens messages. Reports pass no step. A stage that fails refuses the message for now. */
public interface Step {
    /** Steps that give a destination to short codes, aliases and devices. */
    int RESOLVE = 100;
    /** Here the centre makes an unresolved international number a mobile destination, and refuses the rest. */
    int RESOLVE_MOBILE = 200;

    int SCREEN = 300;
    /** Steps that choose another way to a screened recipient, such as a partner's centre. */
    int ROUTE = 400;

    CompletionStage<Verdict> apply(Message message);
}
