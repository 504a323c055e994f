package org.signalbox.ra.api.isup;

import java.util.function.Predicate;

/** Lets a service say what it needs of a call. */
public interface IsupProvider {
    /**
     * Holds back the release of a call without a stop digit while the test says that its called number is too short
     * (overlap). The test runs on a signalling thread, so it must use nothing but the call and values that do not change.
     */
    void awaitDigitsWhile(Predicate<Call> tooShort);
}
