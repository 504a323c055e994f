package org.signalbox.ra.smpp;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.signalbox.ra.api.adaptor.AdaptorContext;

/**
 * What all connections of the adaptor share.
 *
 * @param unanswered how many requests of peers are with the services
 */
record SmppContext(
        SmppSettings settings,
        AdaptorContext context,
        LocalBinds binds,
        PasswordChecker passwords,
        AtomicBoolean draining,
        AtomicInteger unanswered,
        Supervision supervision,
        ThreadTasks tasks) {}
