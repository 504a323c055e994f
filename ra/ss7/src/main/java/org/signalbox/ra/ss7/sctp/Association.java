package org.signalbox.ra.ss7.sctp;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.sctp.SctpChannel;
import java.io.IOException;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.jspecify.annotations.Nullable;
import org.signalbox.ra.api.adaptor.Gatherer;
import org.signalbox.ra.api.node.Metrics;
import org.signalbox.ra.ss7.monitor.Monitor;

/**
 * One association, across reconnections. Traffic is offered on any thread and waits in a bounded queue, which the
 * signalling thread empties as fast as the peer reads, with one flush for each batch. Everything else runs on that thread.
 */
public final class Association implements Framing.Receiver {
    public static final int QUEUE_LIMIT = 50_000;
    private static final int BATCH_LIMIT = 1024;
    private static final int UNREAD_LIMIT = 1 << 20;
    private static final Logger LOG = LogManager.getLogger(Association.class);

    private final String name;
    private final AssociationSettings settings;
    private final ScheduledExecutorService thread;
    private final Monitor monitor;
    private final User user;
    private final Metrics.Counter sentCounter;
    private final Metrics.Counter receivedCounter;
    private final Queue<Outgoing> queue = new ConcurrentLinkedQueue<>();
    private final AtomicInteger queued = new AtomicInteger();
    private final AtomicBoolean drainDue = new AtomicBoolean();
    private final Gatherer traffic;
    private final LongAdder sent = new LongAdder();
    private final LongAdder received = new LongAdder();
    private volatile @Nullable Framing framing;
    private volatile @Nullable String problem;
    private boolean cut;
    private boolean retired;

    /** The M3UA end of an association. */
    public interface User {
        void onConnected();

        void onDisconnected();

        void onMessage(byte[] m3ua, boolean onManagementStream);

        /** A message is too long, or its length makes no sense. Only its beginning is given. */
        void onUnframed(byte[] beginning, String detail);
    }

    /** A message that waits for its turn. */
    public interface Outgoing {
        /** Returns the octets, or null if this link has stopped carrying traffic and the message has been rerouted. */
        byte @Nullable [] take();

        int sls();
    }

    public Association(
            String name, AssociationSettings settings, ScheduledExecutorService thread, Monitor monitor, User user) {
        this.name = name;
        this.settings = settings;
        this.thread = thread;
        this.monitor = monitor;
        this.user = user;
        traffic = new Gatherer(thread, this::drain);
        sentCounter = monitor.counter("m3ua_messages", "association", name, "direction", "out");
        receivedCounter = monitor.counter("m3ua_messages", "association", name, "direction", "in");
        monitor.gauge("m3ua_queued", queued::get, "association", name);
    }

    public String name() {
        return name;
    }

    public AssociationSettings settings() {
        return settings;
    }

    public boolean isConnected() {
        return framing != null;
    }

    /** Tells whether a new connection may be made or admitted. */
    boolean mayConnect() {
        return !cut && !retired;
    }

    /** A reload has removed the association. It keeps its connection, to go down in good order, but gets no other. */
    public void retire() {
        retired = true;
    }

    public boolean isRetired() {
        return retired;
    }

    public boolean isCongested() {
        return queued.get() > QUEUE_LIMIT / 2;
    }

    public int queued() {
        return queued.get();
    }

    @Nullable
    public String problem() {
        return problem;
    }

    /** An association that is cut is closed, and neither connects nor is admitted. */
    public void setCut(boolean cut) {
        this.cut = cut;
        if (cut) {
            disconnect("switched off");
        }
    }

    /** Notes why the association is not in service, and logs it unless it is the same as before. */
    public void setProblem(@Nullable String reason) {
        if (reason != null && !reason.equals(problem)) {
            monitor.fault("link", "problem", name + ": " + reason);
        }
        problem = reason;
    }

    /** Takes over a channel that has just opened. */
    void attach(Channel channel) {
        abort("the peer has connected again");
        Framing opened;
        if (channel instanceof SctpChannel sctp) {
            SctpFraming handler = new SctpFraming(sctp, this);
            channel.pipeline().addLast(handler);
            opened = handler;
        } else {
            TcpFraming handler = new TcpFraming(channel, this);
            channel.pipeline().addLast(handler);
            opened = handler;
        }
        channel.pipeline().addLast(new Watcher(opened));
        framing = opened;
        LOG.info("Association {} is connected to {}", name, channel.remoteAddress());
        user.onConnected();
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Nothing is left to do if closing fails.
    public void disconnect(@Nullable String reason) {
        Framing open = framing;
        if (open != null) {
            framing = null;
            open.flush();
            open.channel().close();
            setProblem(reason);
            user.onDisconnected();
            drainSoon();
        }
    }

    /**
     * Ends the connection without waiting for the peer. After a plain close the kernel would go on trying to reach a
     * dead peer, and until it gave up no new connection could use the same ports.
     */
    public void abort(String reason) {
        Framing open = framing;
        if (open != null) {
            SocketOptions.abortOnClose(open.channel());
            disconnect(reason);
        }
    }

    /** Returns false if the queue is full. */
    public boolean offer(Outgoing message) {
        if (queued.incrementAndGet() > QUEUE_LIMIT) {
            queued.decrementAndGet();
            return false;
        }
        queue.add(message);
        traffic.request();
        return true;
    }

    /** Sends management, ahead of the traffic that waits. */
    public void send(byte[] m3ua) {
        Framing open = framing;
        if (open != null && open.channel().isActive() && open.channel().bytesBeforeWritable() > UNREAD_LIMIT) {
            thread.execute(() -> abort("the peer has stopped reading"));
        } else if (open != null) {
            write(open, m3ua, -1);
            drainSoon();
        }
    }

    @Override
    public void onMessage(byte[] m3ua, boolean onManagementStream) {
        if (framing != null) {
            received.increment();
            receivedCounter.increment();
            monitor.tap(name, false, m3ua);
            user.onMessage(m3ua, onManagementStream);
        }
    }

    @Override
    public void onRestart() {
        Framing open = framing;
        if (open != null) {
            framing = null;
            setProblem("the peer has restarted the association");
            user.onDisconnected();
            framing = open;
            user.onConnected();
            drainSoon();
        }
    }

    @Override
    public void onUnframed(byte[] beginning, String detail) {
        user.onUnframed(beginning, detail);
    }

    public long sent() {
        return sent.sum();
    }

    public long received() {
        return received.sum();
    }

    public void drainSoon() {
        if (drainDue.compareAndSet(false, true)) {
            try {
                thread.execute(() -> {
                    drainDue.set(false);
                    drain();
                });
            } catch (RejectedExecutionException closed) {
                LOG.debug("Association {} is closed", name);
            }
        }
    }

    /** Returns how many messages it took from the queue. */
    private int drain() {
        Framing open = framing;
        int taken = 0;
        for (; taken < BATCH_LIMIT && hasRoom(open); taken++) {
            Outgoing next = queue.poll();
            if (next == null) {
                break;
            }
            queued.decrementAndGet();
            byte[] m3ua = next.take();
            if (m3ua != null && open != null) {
                write(open, m3ua, next.sls());
            }
        }
        if (open != null) {
            open.flush();
        }
        if (taken == BATCH_LIMIT && hasRoom(open)) {
            drainSoon();
        }
        return taken;
    }

    /** The queue is emptied without a connection too, so that its messages are rerouted. */
    private static boolean hasRoom(@Nullable Framing open) {
        return open == null || open.channel().isWritable();
    }

    private void write(Framing open, byte[] m3ua, int sls) {
        sent.increment();
        sentCounter.increment();
        monitor.tap(name, true, m3ua);
        open.write(m3ua, sls);
    }

    private final class Watcher extends ChannelInboundHandlerAdapter {
        private final Framing watched;

        Watcher(Framing watched) {
            this.watched = watched;
        }

        @Override
        public void channelWritabilityChanged(ChannelHandlerContext context) {
            drainSoon();
        }

        @Override
        public void channelInactive(ChannelHandlerContext context) {
            lost("the connection was closed");
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            if (!(cause instanceof IOException)) {
                LOG.error("Association {} failed", name, cause);
            }
            lost(Sockets.describe(cause));
        }

        private void lost(String reason) {
            if (watched.equals(framing)) {
                abort(reason);
            }
        }
    }
}
