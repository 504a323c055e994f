package org.signalbox.ra.api.path;

import java.util.concurrent.CompletionStage;

/** Asked before each attempt, whatever the leg, about a message whose right to be delivered may end while it waits. */
public interface Guard {
    /** Gives {@link Delivery#PASS} to let the legs try. Anything else is how the attempt ends. */
    CompletionStage<Delivery> check(Message message);
}
