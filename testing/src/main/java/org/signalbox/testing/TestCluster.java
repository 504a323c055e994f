package org.signalbox.testing;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.signalbox.ra.api.node.Peering;

/** Nodes that peer inside one process, for testing an adaptor's part in a cluster. */
public final class TestCluster {
    private final Map<Integer, Member> members = new ConcurrentHashMap<>();

    public Member join(int index) {
        Member member = new Member(index);
        members.put(index, member);
        members.values().forEach(Member::changed);
        return member;
    }

    /** One node's view. Bytes are delivered on the sender's thread. */
    public final class Member implements Peering {
        private final int index;
        private final Map<String, Listener> listeners = new ConcurrentHashMap<>();
        private final List<Runnable> watchers = new CopyOnWriteArrayList<>();
        private volatile boolean quorate = true;

        private Member(int index) {
            this.index = index;
        }

        public void setQuorate(boolean quorate) {
            this.quorate = quorate;
            changed();
        }

        private void changed() {
            watchers.forEach(Runnable::run);
        }

        @Override
        public int self() {
            return index;
        }

        @Override
        public Set<Integer> members() {
            return Set.copyOf(members.keySet());
        }

        @Override
        public boolean isQuorate() {
            return quorate;
        }

        @Override
        public void onChange(Runnable listener) {
            watchers.add(listener);
        }

        @Override
        public void send(int node, String topic, byte[] bytes) {
            Optional.ofNullable(members.get(node))
                    .map(member -> member.listeners.get(topic))
                    .ifPresent(listener -> listener.onBytes(index, bytes));
        }

        @Override
        public void broadcast(String topic, byte[] bytes) {
            members().stream().filter(node -> node != index).forEach(node -> send(node, topic, bytes));
        }

        @Override
        public void listen(String topic, Listener listener) {
            listeners.put(topic, listener);
        }
    }
}
