package org.signalbox.ra.ss7.link;

import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.jspecify.annotations.Nullable;
import org.mobicents.protocols.ss7.sccp.SccpProvider;
import org.signalbox.ra.api.adaptor.StartException;
import org.signalbox.ra.api.map.SccpParty;
import org.signalbox.ra.api.node.Environment;
import org.signalbox.ra.api.signalling.SignallingTap;

/**
 * One point code in an SS7 network, up to and including SCCP. It has one thread, on which sockets are read and every
 * listener is called, so a listener must not block. Its methods are safe on any thread.
 */
public final class SignallingPoint implements SignallingTap, AutoCloseable {
    private static final Duration AUDIT = Duration.ofSeconds(10);
    private static final Duration CLOSING = Duration.ofSeconds(2);
    private static final Logger LOG = LogManager.getLogger(SignallingPoint.class);

    private final M3uaSettings settings;
    private final EventLoopGroup group;
    private final EventLoop thread;
    private final Monitor monitor;
    private final Mtp mtp;
    private final Sccp sccp;
    private final SccpProvider provider;
    private final Sockets sockets;
    private final LinkAlarms alarms;
    private final AtomicBoolean closed = new AtomicBoolean();
    private final CountDownLatch down = new CountDownLatch(1);

    /** Makes a point that stands alone, with no metrics or alarms. */
    public SignallingPoint(SctpSettings sctp, M3uaSettings m3ua) {
        this(sctp, m3ua, null);
    }

    public SignallingPoint(SctpSettings sctp, M3uaSettings m3ua, @Nullable Environment environment) {
        m3ua.checkAgainst(sctp);
        settings = m3ua;
        group = new MultiThreadIoEventLoopGroup(1, new DefaultThreadFactory("ss7", true), NioIoHandler.newFactory());
        thread = group.next();
        monitor = new Monitor(environment);
        mtp = new Mtp(sctp, m3ua, thread, monitor);
        sccp = new Sccp(m3ua, mtp, thread, monitor, environment == null ? null : environment.peering());
        provider = new Jss7Sccp(sccp, mtp.pointCode());
        sockets = new Sockets(thread, monitor);
        alarms = new LinkAlarms(mtp, monitor);
        mtp.onChange(this::onChange);
    }

    /** Listens and starts to connect. It does not wait for a link. */
    @SuppressWarnings("FutureReturnValueIgnored") // Timers end with the thread.
    public void start() throws StartException {
        sockets.open(mtp.asps().stream().map(Asp::association).toList());
        every(OwnAsp.ACK_TIMER.dividedBy(2), () -> {
            mtp.asps().forEach(Asp::onAckTick);
            mtp.refresh();
        });
        every(Duration.ofSeconds(1), sccp::tick);
        every(AUDIT, mtp::audit);
        for (Asp asp : mtp.asps()) {
            every(asp.association().settings().heartbeat(), asp::onHeartbeatTick);
            monitor.gauge(
                    "m3ua_active",
                    () -> asp.state() == LinkStatus.State.ACTIVE ? 1 : 0,
                    "association",
                    asp.association().name());
        }
        thread.schedule(alarms::endGrace, LinkAlarms.GRACE.toMillis(), TimeUnit.MILLISECONDS);
    }

    /** Returns SCCP as jSS7's TCAP knows it. Sending throws at once if there is no route, link or room. */
    public SccpProvider sccp() {
        return provider;
    }

    /** Returns the signalling thread, for the timers and work of the layers above. */
    public ScheduledExecutorService thread() {
        return thread;
    }

    public int pointCode() {
        return mtp.pointCode();
    }

    public Variant variant() {
        return settings.variant();
    }

    /** Judges a new dialog, and counts it against the route's rate. */
    public RouteChoice route(SccpParty called) {
        return sccp.routes().choose(called);
    }

    /** Returns the routes in force. It is the same list until they are replaced. */
    public List<RouteSettings> routes() {
        return sccp.routes().settings();
    }

    /** Replaces the routes, or throws a {@code SettingException} and changes nothing. */
    public void reroute(List<RouteSettings> routes) {
        sccp.reroute(routes);
    }

    /** Queues a raw message. Returns false if no link reaches its destination, or if that link's queue is full. */
    public boolean send(Msu msu) {
        return mtp.send(msu);
    }

    /** Names who gets the messages for this point code that have this service indicator. */
    public void onUserPart(int serviceIndicator, Consumer<Msu> userPart) {
        mtp.onUserPart(serviceIndicator, userPart);
    }

    /** Silently drops each received message that fails the test, as a faulty network would. */
    public void filter(Predicate<Msu> admits) {
        mtp.filter(admits);
    }

    public void addListener(LinkListener listener) {
        mtp.addListener(listener);
    }

    @Override
    public Subscription subscribe(Listener listener) {
        return monitor.subscribe(listener);
    }

    public boolean isReachable(int pointCode) {
        return mtp.isReachable(pointCode);
    }

    /** Tells whether any destination is reachable. */
    public boolean isReady() {
        return mtp.destinations().stream().anyMatch(Destination::isReachable);
    }

    /** Tells whether messages wait to be written. */
    public boolean isBusy() {
        return mtp.asps().stream().anyMatch(asp -> asp.association().queued() > 0);
    }

    /** Takes every ASP inactive, so that peers send nothing here, or active again. The associations stay up. */
    public void setActive(boolean active) {
        mtp.setGoal(active ? Mtp.Goal.ACTIVE : Mtp.Goal.INACTIVE);
        onThread(mtp::refresh);
    }

    /** Cuts an association without warning and keeps it down, or lets it come back. */
    public void setEnabled(String association, boolean enabled) {
        Association named = mtp.asps().stream()
                .map(Asp::association)
                .filter(each -> each.name().equals(association))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("There is no association " + association));
        onThread(() -> named.setEnabled(enabled));
    }

    /** Tells the ASPs that this point serves as a gateway about a destination. DUPU names SCCP. */
    public void announce(DestinationState state, int pointCode) {
        onThread(() -> mtp.announce(state, pointCode));
    }

    public LinkStatus status() {
        return new LinkStatus(
                settings.pointCode().text(),
                mtp.asps().stream()
                        .map(asp -> asp.association().status(asp.state()))
                        .toList(),
                mtp.servers().stream().map(ApplicationServer::status).toList(),
                mtp.destinations().stream()
                        .map(each -> new LinkStatus.Destination(each.written().text(), each.state(Msu.SCCP)))
                        .toList(),
                sccp.routes().status());
    }

    /** Writes what is queued, takes each ASP inactive and then down, and closes. A silent peer gets two seconds. */
    @Override
    public void close() {
        if (closed.getAndSet(true)) {
            return;
        }
        sockets.close();
        thread.execute(() -> {
            mtp.setGoal(Mtp.Goal.DOWN);
            every(Duration.ofMillis(10), mtp::refresh);
            mtp.refresh();
        });
        try {
            if (!thread.inEventLoop() && !down.await(CLOSING.toMillis(), TimeUnit.MILLISECONDS)) {
                LOG.warn("A peer did not acknowledge that the link is going down");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        var ended = group.shutdownGracefully(0, CLOSING.toMillis(), TimeUnit.MILLISECONDS);
        if (!thread.inEventLoop()) {
            ended.awaitUninterruptibly(CLOSING.toMillis());
        }
    }

    private void onChange() {
        alarms.update();
        if (mtp.goal() == Mtp.Goal.DOWN
                && mtp.asps().stream().noneMatch(asp -> asp.association().isConnected())) {
            down.countDown();
        }
    }

    private void onThread(Runnable task) {
        if (!closed.get()) {
            thread.execute(task);
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Timers end with the thread.
    private void every(Duration period, Runnable task) {
        if (!period.isZero()) {
            thread.scheduleWithFixedDelay(
                    () -> monitor.guard(task), period.toMillis(), period.toMillis(), TimeUnit.MILLISECONDS);
        }
    }
}
