package org.signalbox.ra.smpp;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.signalbox.ra.api.adaptor.AdaptorContext;
import org.signalbox.ra.api.node.EventLoop;
import org.signalbox.ra.api.node.Peering;
import org.signalbox.ra.api.smpp.ShortMessage;
import org.signalbox.ra.api.smpp.SmppException;
import org.signalbox.ra.api.smpp.SmppPeer;
import org.signalbox.ra.api.smpp.SmppResult;

/**
 * The binds on other nodes, and the way to them. Each node announces its own on every change, and again every few seconds
 * since an announcement can be lost. Used on the event thread.
 */
final class RemoteBinds {
    private static final Logger LOG = LogManager.getLogger(RemoteBinds.class);
    private static final String TOPIC = "smpp";
    private static final Duration REPEAT = Duration.ofSeconds(5);
    private static final int ANNOUNCE = 0;
    private static final int SEND = 1;
    private static final int ACCEPTED = 2;
    private static final int REFUSED = 3;
    private static final int NOT_SENT = 4;
    private static final int NO_ANSWER = 5;

    private final Peering peering;
    private final EventLoop events;
    private final Binds local;
    private final Duration timeout;
    private final Consumer<SmppPeer> onBound;
    private final Map<Integer, Map<SmppPeer, Integer>> windows = new TreeMap<>();
    private final Map<Long, Call> calls = new HashMap<>();
    // A late answer to an earlier run of this node must not match a call of this run.
    private long lastCall = ThreadLocalRandom.current().nextLong();

    private record Call(int node, EventLoop.Timer timer, Consumer<SmppResult> done) {}

    private interface Body {
        void write(DataOutputStream out) throws IOException;
    }

    RemoteBinds(AdaptorContext context, Binds local, Duration responseTimeout, Consumer<SmppPeer> onBound) {
        peering = context.peering();
        events = context.events();
        this.local = local;
        timeout = responseTimeout.multipliedBy(2).plusSeconds(1);
        this.onBound = onBound;
    }

    void start(BooleanSupplier stopped) {
        peering.listen(TOPIC, (from, bytes) -> events.execute(() -> receive(from, bytes)));
        peering.onChange(() -> events.execute(this::onMembersChanged));
        events.execute(() -> repeat(stopped));
    }

    void announce() {
        peering.broadcast(TOPIC, bytes(ANNOUNCE, 0, out -> {
            for (SmppPeer peer : local.peers()) {
                write(out, peer);
                out.writeInt(local.window(peer));
            }
        }));
    }

    int window(SmppPeer peer) {
        return windows.values().stream()
                .filter(node -> node.containsKey(peer))
                .findFirst()
                .map(node -> node.get(peer))
                .orElse(0);
    }

    void send(SmppPeer peer, ShortMessage message, Consumer<SmppResult> done) {
        windows.entrySet().stream()
                .filter(node -> node.getValue().containsKey(peer))
                .map(Map.Entry::getKey)
                .findFirst()
                .ifPresentOrElse(
                        node -> {
                            long id = ++lastCall;
                            byte[] request = bytes(SEND, id, out -> {
                                write(out, peer);
                                out.write(
                                        PduWriter.message(peer.role(), message).bytes());
                            });
                            calls.put(
                                    id,
                                    new Call(
                                            node,
                                            events.schedule(timeout, () -> finish(id, new SmppResult.NoAnswer())),
                                            done));
                            peering.send(node, TOPIC, request);
                        },
                        () -> done.accept(new SmppResult.NotSent()));
    }

    private void repeat(BooleanSupplier stopped) {
        if (!stopped.getAsBoolean()) {
            announce();
            events.schedule(REPEAT, () -> repeat(stopped));
        }
    }

    private void onMembersChanged() {
        Set<Integer> members = peering.members();
        windows.keySet().retainAll(members);
        Map.copyOf(calls).forEach((id, call) -> {
            if (!members.contains(call.node)) {
                finish(id, new SmppResult.NoAnswer());
            }
        });
        announce();
    }

    private void receive(int from, byte[] bytes) {
        try (DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes))) {
            int type = in.readByte();
            long id = in.readLong();
            switch (type) {
                case ANNOUNCE -> onAnnouncement(from, in);
                case SEND ->
                    local.send(
                            readPeer(in),
                            PduReader.message(new Pdu(in.readAllBytes())),
                            result -> peering.send(from, TOPIC, answer(id, result)));
                case ACCEPTED -> finish(id, new SmppResult.Accepted(in.readUTF()));
                case REFUSED -> finish(id, new SmppResult.Refused(in.readInt()));
                case NOT_SENT -> finish(id, new SmppResult.NotSent());
                default -> finish(id, new SmppResult.NoAnswer());
            }
        } catch (IOException | SmppException e) {
            LOG.warn("Node {} sent SMPP traffic that this version cannot read: {}", from, e.toString());
        }
    }

    private void onAnnouncement(int from, DataInputStream in) throws IOException {
        Map<SmppPeer, Integer> now = new HashMap<>();
        while (in.available() > 0) {
            now.put(readPeer(in), in.readInt());
        }
        Map<SmppPeer, Integer> before = windows.put(from, now);
        if (before == null) {
            announce();
        }
        now.keySet().stream()
                .filter(peer -> before == null || !before.containsKey(peer))
                .forEach(onBound);
    }

    private void finish(long id, SmppResult result) {
        Call call = calls.remove(id);
        if (call != null) {
            call.timer.cancel();
            call.done.accept(result);
        }
    }

    private static byte[] answer(long id, SmppResult result) {
        if (result instanceof SmppResult.Accepted accepted) {
            return bytes(ACCEPTED, id, out -> out.writeUTF(accepted.messageId()));
        }
        if (result instanceof SmppResult.Refused refused) {
            return bytes(REFUSED, id, out -> out.writeInt(refused.status()));
        }
        return bytes(result instanceof SmppResult.NotSent ? NOT_SENT : NO_ANSWER, id, out -> {});
    }

    private static void write(DataOutputStream out, SmppPeer peer) throws IOException {
        out.writeBoolean(peer.role() == SmppPeer.Role.UPSTREAM);
        out.writeUTF(peer.name());
    }

    private static SmppPeer readPeer(DataInputStream in) throws IOException {
        return new SmppPeer(in.readBoolean() ? SmppPeer.Role.UPSTREAM : SmppPeer.Role.APPLICATION, in.readUTF());
    }

    private static byte[] bytes(int type, long id, Body body) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (DataOutputStream out = new DataOutputStream(bytes)) {
            out.writeByte(type);
            out.writeLong(id);
            body.write(out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }
}
