package org.signalbox.ra.ucp;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.signalbox.ra.api.node.Peering;
import org.signalbox.ra.api.ucp.UcpResult;

/** Which accounts are logged in at other nodes, and operations that are sent through those nodes. */
final class Neighbours {
    private static final Logger LOG = LogManager.getLogger(Neighbours.class);
    private static final String LOGINS = "ucp.logins";
    private static final String OPERATION = "ucp.operation";
    private static final String RESULT = "ucp.result";
    private static final int ACCEPTED = -1;
    private static final int UNANSWERED = -2;
    private static final int NOT_SENT = -3;
    private static final int MOST_PENDING = 10_000;
    private static final Duration ANNOUNCE_EVERY = Duration.ofSeconds(2);

    private final Peering peering;
    private final ScheduledExecutorService thread;
    private final Duration timeLimit;
    private final Map<Integer, List<String>> logins = new ConcurrentHashMap<>();
    private final Map<Long, Pending> pending = new HashMap<>();
    private Set<String> own = Set.of();
    // Random, so that a result meant for this node's previous life matches nothing.
    private long nextId = ThreadLocalRandom.current().nextLong();

    Neighbours(Peering peering, ScheduledExecutorService thread, Duration responseTimeout) {
        this.peering = peering;
        this.thread = thread;
        timeLimit = responseTimeout.plusSeconds(5);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The repetition ends with the thread.
    void start(Server server) {
        listen(LOGINS, (node, in) -> logins.put(node, List.of(text(in).split(",", -1))));
        listen(OPERATION, (node, in) -> serve(server, node, in));
        listen(RESULT, (node, in) -> end(in.getLong(), result(in.getInt())));
        peering.onChange(() -> execute(this::onMembersChanged));
        // Peering may drop bytes, so the list is repeated.
        thread.scheduleWithFixedDelay(() -> announce(own), 0, ANNOUNCE_EVERY.toMillis(), TimeUnit.MILLISECONDS);
    }

    void announce(Set<String> accounts) {
        own = accounts;
        peering.broadcast(LOGINS, String.join(",", accounts).getBytes(StandardCharsets.ISO_8859_1));
    }

    /** Returns a node at which the account has a session. Safe on any thread. */
    Optional<Integer> nodeOf(String account) {
        return logins.entrySet().stream()
                .filter(entry -> entry.getValue().contains(account))
                .map(Map.Entry::getKey)
                .findFirst();
    }

    void send(String account, Frame operation, Consumer<UcpResult> done) {
        Optional<Integer> node = nodeOf(account);
        if (node.isEmpty() || pending.size() >= MOST_PENDING) {
            done.accept(UcpResult.NOT_SENT);
            return;
        }
        long id = nextId++;
        pending.put(
                id,
                new Pending(
                        node.get(),
                        done,
                        thread.schedule(
                                () -> end(id, UcpResult.UNANSWERED), timeLimit.toMillis(), TimeUnit.MILLISECONDS)));
        byte[] text = (account + "," + operation.text()).getBytes(StandardCharsets.ISO_8859_1);
        peering.send(
                node.get(),
                OPERATION,
                ByteBuffer.allocate(Long.BYTES + text.length)
                        .putLong(id)
                        .put(text)
                        .array());
    }

    private void serve(Server server, int node, ByteBuffer in) {
        long id = in.getLong();
        String[] accountAndFrame = text(in).split(",", 2);
        try {
            server.send(
                    accountAndFrame[0],
                    Frame.parse(accountAndFrame[1]),
                    result -> peering.send(
                            node,
                            RESULT,
                            ByteBuffer.allocate(Long.BYTES + Integer.BYTES)
                                    .putLong(id)
                                    .putInt(code(result))
                                    .array()));
        } catch (OperationException e) {
            LOG.warn("Node {} passed on a bad UCP frame: {}", node, e.why());
        }
    }

    private void onMembersChanged() {
        Set<Integer> members = peering.members();
        logins.keySet().retainAll(members);
        pending.entrySet().stream()
                .filter(entry -> !members.contains(entry.getValue().node()))
                .map(Map.Entry::getKey)
                .toList()
                .forEach(id -> end(id, UcpResult.UNANSWERED));
        announce(own);
    }

    private void end(long id, UcpResult result) {
        Pending waiting = pending.remove(id);
        if (waiting != null) {
            waiting.timer().cancel(false);
            waiting.done().accept(result);
        }
    }

    private void listen(String topic, BiConsumer<Integer, ByteBuffer> handler) {
        peering.listen(topic, (node, bytes) -> execute(() -> handler.accept(node, ByteBuffer.wrap(bytes))));
    }

    private void execute(Runnable task) {
        if (!thread.isShutdown()) {
            thread.execute(task);
        }
    }

    private static String text(ByteBuffer in) {
        return StandardCharsets.ISO_8859_1.decode(in).toString();
    }

    private static int code(UcpResult result) {
        if (result instanceof UcpResult.Rejected rejected) {
            return rejected.code();
        }
        if (result instanceof UcpResult.Accepted) {
            return ACCEPTED;
        }
        return result instanceof UcpResult.NotSent ? NOT_SENT : UNANSWERED;
    }

    private static UcpResult result(int code) {
        return switch (code) {
            case ACCEPTED -> UcpResult.ACCEPTED;
            case UNANSWERED -> UcpResult.UNANSWERED;
            case NOT_SENT -> UcpResult.NOT_SENT;
            default -> new UcpResult.Rejected(code);
        };
    }

    private record Pending(int node, Consumer<UcpResult> done, Future<?> timer) {}
}
