package org.signalbox.sbb.centre.path;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.signalbox.ra.api.node.Stages;
import org.signalbox.ra.api.state.Queued;
import org.signalbox.ra.api.state.StoreException;
import org.signalbox.sbb.centre.CentreSettings;
import org.signalbox.sms.MessageId;

/**
 * Works one queue until nothing in it is due. It holds only the messages under way: the database is the queue.
 *
 * <pre>
 * TURN (a transaction) --messages--> SENDING (the legs, with their timers) --tries--> TURN --none--> ended
 *   +--the database is away--> TURN again after a pause, with the same tries, so that nothing is sent twice
 * </pre>
 */
final class Worker {
    private static final Logger LOG = LogManager.getLogger(Worker.class);
    private static final Duration PAUSE = Duration.ofSeconds(1);
    private static final int MOST_SWEPT = 1000;
    private final String queue;
    private final Dispatcher dispatcher;
    private final Legs.Burst burst;
    private final Runnable hold;
    private final Set<MessageId> swept = new LinkedHashSet<>();
    private int window = 1;
    private boolean lookAgain;

    Worker(String queue, Dispatcher dispatcher, Legs.Burst burst, Runnable hold) {
        this.queue = queue;
        this.dispatcher = dispatcher;
        this.burst = burst;
        this.hold = hold;
    }
    /** Notes that the queue changed after the current turn read it. */
    void nudge() {
        lookAgain = true;
    }

    void sweep(MessageId id) {
        if (swept.size() < MOST_SWEPT) {
            swept.add(id);
        }
    }

    void turn(List<Try> tries) {
        Set<MessageId> toTidy = Set.copyOf(swept);
        swept.clear();
        lookAgain = false;
        int wanted = window + 1;
        CentreSettings settings = dispatcher.settings();
        Stages.then(
                dispatcher
                        .ledgers()
                        .run(ledger ->
                                new Turn(ledger, queue, settings, dispatcher.legs()).take(tries, toTidy, wanted)),
                this::next,
                failure -> {
                    if (!(failure instanceof StoreException)) {
                        LOG.error("A queue cannot be written, and is tried again", failure);
                    }
                    burst.close();
                    if (tries.isEmpty()) {
                        dispatcher.later(PAUSE, this::end);
                    } else {
                        dispatcher.later(PAUSE, () -> turn(tries));
                    }
                });
    }

    private void next(List<Queued> ready) {
        if (!dispatcher.mayWork(queue)) {
            end();
        } else if (!ready.isEmpty()) {
            send(ready);
        } else if (lookAgain) {
            turn(List.of());
        } else {
            end();
        }
    }
    /** Sends a window's worth. One more message than that tells the leg that more will follow. */
    void send(List<Queued> ready) {
        window = burst.window(ready.get(0).message().destination());
        int count = Math.min(window, ready.size());
        List<CompletableFuture<Try>> underWay = new ArrayList<>(count);
        for (int i = 0; i < count; i++) {
            underWay.add(burst.offer(ready.get(i), i + 1 < ready.size()).toCompletableFuture());
        }
        Stages.then(
                CompletableFuture.allOf(underWay.toArray(CompletableFuture<?>[]::new)),
                all -> turn(underWay.stream().map(CompletableFuture::join).toList()));
    }

    private void end() {
        burst.close();
        hold.run();
        dispatcher.ended(queue);
    }
}
