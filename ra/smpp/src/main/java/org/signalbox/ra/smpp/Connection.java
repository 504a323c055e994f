package org.signalbox.ra.smpp;

import static org.jsmpp.SMPPConstant.CID_BIND_RECEIVER;
import static org.jsmpp.SMPPConstant.CID_BIND_TRANSMITTER;
import static org.jsmpp.SMPPConstant.CID_ENQUIRE_LINK;
import static org.jsmpp.SMPPConstant.CID_UNBIND;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.CorruptedFrameException;
import io.netty.handler.flush.FlushConsolidationHandler;
import io.netty.handler.ssl.NotSslRecordException;
import io.netty.handler.timeout.IdleStateEvent;
import io.netty.handler.timeout.IdleStateHandler;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.jspecify.annotations.Nullable;
import org.signalbox.ra.api.admin.AccountStatus;
import org.signalbox.ra.api.smpp.ShortMessage;
import org.signalbox.ra.api.smpp.SmppEvent;
import org.signalbox.ra.api.smpp.SmppException;
import org.signalbox.ra.api.smpp.SmppPeer;
import org.signalbox.ra.api.smpp.SmppResult;
import org.signalbox.ra.api.smpp.SmppSession;
import org.signalbox.ra.api.smpp.SmppStatus;
import org.signalbox.sms.Printable;

/**
 * The part of a session that both ends share: the window, enquire_link and unbind. Everything runs
 * on the channel's thread, except the methods of {@link SmppSession} and {@link #send}.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write or close ends in channelInactive.
abstract class Connection extends SimpleChannelInboundHandler<Pdu> implements SmppSession {
    private static final Logger LOG = LogManager.getLogger(Connection.class);
    private static final Duration CLOSE_DELAY = Duration.ofSeconds(1);

    /** OPEN, BINDING and BOUND follow one another. Any of them can lead to CLOSING. */
    enum State {
        OPEN,
        BINDING,
        BOUND,
        CLOSING
    }

    final SmppContext smpp;
    final Window window;
    State state = State.OPEN;
    private final Channel channel;
    private volatile int windowSize;
    private volatile boolean supportsTlvs = true;
    private volatile String mode = "";
    private volatile Instant boundAt = Instant.EPOCH;
    private int unanswered;
    private @Nullable Runnable whenAnswered;

    Connection(Channel channel, SmppContext smpp, Pacer pacer) {
        this.channel = channel;
        this.smpp = smpp;
        window = new Window(channel.eventLoop(), smpp.settings().responseTimeout(), pacer, this::write);
    }

    /** Serves a request other than enquire_link and unbind. */
    abstract void onRequest(Pdu pdu) throws SmppException;

    void onBindTimeout() {
        drop("no bind in time");
    }

    final void install() {
        channel.pipeline()
                .addLast(
                        new FlushConsolidationHandler(
                                FlushConsolidationHandler.DEFAULT_EXPLICIT_FLUSH_AFTER_FLUSHES, true),
                        new PduFramer(),
                        new IdleStateHandler(smpp.settings().enquireLink().toMillis(), 0, 0, TimeUnit.MILLISECONDS),
                        this);
        Future<?> timer = after(smpp.settings().bindTimeout(), () -> {
            if (state == State.OPEN || state == State.BINDING) {
                onBindTimeout();
            }
        });
        channel.closeFuture().addListener(closed -> timer.cancel(false));
    }

    @Override
    protected final void channelRead0(ChannelHandlerContext context, Pdu pdu) {
        if (pdu.isResponse()) {
            window.onResponse(pdu);
        } else if (pdu.command() == CID_ENQUIRE_LINK) {
            write(PduWriter.response(pdu, SmppStatus.OK));
        } else if (pdu.command() == CID_UNBIND) {
            closeWhenAnswered(() -> writeLast(PduWriter.response(pdu, SmppStatus.OK)));
        } else {
            try {
                onRequest(pdu);
            } catch (SmppException e) {
                LOG.debug("Refused an SMPP request of {}: {}", this, e.getMessage());
                noteError("A request was refused with SMPP status 0x" + SmppStatus.label(e.status()) + ": "
                        + e.getMessage());
                refuse(pdu, e.status());
            }
        }
    }

    final void bound(int size, int command, boolean receives, boolean tlvs) {
        mode = switch (command) {
            case CID_BIND_RECEIVER -> "receiver";
            case CID_BIND_TRANSMITTER -> "transmitter";
            default -> "transceiver";
        };
        boundAt = smpp.context().clock().instant().truncatedTo(ChronoUnit.MILLIS);
        window.timeAnswersIn(smpp.context()
                .metrics()
                .peerAnswers(peer().role() == SmppPeer.Role.UPSTREAM ? "smpp-upstream" : "smpp", peer().name()));
        state = State.BOUND;
        windowSize = size;
        supportsTlvs = tlvs;
        window.resize(size);
        LOG.info("SMPP {} is bound", this);
        smpp.binds().add(this, receives);
    }

    /** Returns the reply for a request that goes to the services, or refuses it if the state or the window forbids it. */
    final <R> SmppEvent.Reply<R> admit(Pdu request, int limit, Function<R, Pdu> response) throws SmppException {
        if (state != State.BOUND) {
            throw new SmppException(state == State.CLOSING ? busyStatus() : SmppStatus.INVALID_BIND_STATE, "not bound");
        }
        if (unanswered >= limit || smpp.draining().get()) {
            throw new SmppException(busyStatus(), "the window is full, or the node is stopping");
        }
        unanswered++;
        smpp.unanswered().incrementAndGet();
        return reply(
                result -> answered(() -> accept(request, () -> response.apply(result))),
                status -> answered(() -> {
                    // The service notes why it refuses an application.
                    if (peer().role() == SmppPeer.Role.UPSTREAM) {
                        noteError("A request was refused with SMPP status 0x" + SmppStatus.label(status));
                    }
                    refuse(request, status);
                }));
    }

    /** Returns a reply that runs on this connection's thread. */
    final <R> SmppEvent.Reply<R> reply(Consumer<R> onAccept, IntConsumer onRefuse) {
        return new SmppEvent.Reply<>() {
            @Override
            public void accept(R result) {
                onThread(() -> onAccept.accept(result));
            }

            @Override
            public void refuse(int status) {
                onThread(() -> onRefuse.accept(status));
            }
        };
    }

    private int busyStatus() {
        return peer().role() == SmppPeer.Role.APPLICATION
                ? SmppStatus.THROTTLED
                : SmppStatus.TEMPORARY_APPLICATION_ERROR;
    }

    private void answered(Runnable answer) {
        unanswered--;
        smpp.unanswered().decrementAndGet();
        answer.run();
        if (unanswered == 0 && whenAnswered != null) {
            whenAnswered.run();
        }
    }

    private void accept(Pdu request, Supplier<Pdu> response) {
        try {
            Pdu pdu = response.get();
            count(SmppStatus.OK);
            write(pdu);
        } catch (RuntimeException e) {
            LOG.error("A service's answer to {} cannot be written", this, e);
            refuse(request, SmppStatus.SYSTEM_ERROR);
        }
    }

    private void refuse(Pdu request, int status) {
        count(status);
        write(
                status == SmppStatus.INVALID_COMMAND
                        ? PduWriter.nack(status, request.sequence())
                        : PduWriter.response(request, status));
    }

    final void count(int status) {
        smpp.context()
                .metrics()
                .counter("smpp_requests_received", "status", SmppStatus.label(status))
                .increment();
    }

    /** Safe on any thread. The result comes on the connection's. */
    final void send(ShortMessage message, Consumer<SmppResult> done) {
        Pdu pdu = PduWriter.message(peer().role(), supportsTlvs ? message : PduWriter.withoutTlvs(message));
        onThread(() -> inTurn(message, () -> {
            if (state == State.BOUND) {
                window.send(pdu, message.handling().priority() > 0, result -> {
                    noteFailure(result);
                    done.accept(result);
                });
            } else {
                done.accept(new SmppResult.NotSent());
            }
        }));
    }

    private void noteFailure(SmppResult result) {
        if (result instanceof SmppResult.Refused refused) {
            noteError("It refused a message with SMPP status 0x" + SmppStatus.label(refused.status()));
        } else if (result instanceof SmppResult.NoAnswer && isOpen()) {
            noteError("It did not answer a message in time");
        }
    }

    /** Before its bind a peer is only who it says it is. */
    private void noteError(String text) {
        if (windowSize > 0) {
            smpp.supervision().noteError(peer(), text);
        }
    }

    /** Safe on any thread. */
    final AccountStatus.Bind status() {
        return new AccountStatus.Bind(
                smpp.context().peering().self(), remoteAddress().getHostAddress(), mode, windowSize, boundAt);
    }

    /** Returns the addresses whose messages this bind asks for. */
    AddressRange range() {
        return AddressRange.NONE;
    }

    /** Runs the sending of a message once nothing else has to go before it. */
    void inTurn(ShortMessage message, Runnable sending) {
        sending.run();
    }

    final int windowSize() {
        return windowSize;
    }

    final void write(Pdu pdu) {
        channel.writeAndFlush(Unpooled.wrappedBuffer(pdu.bytes()));
    }

    /** Leaves the peer a moment to close first: some clients discard a response if the connection ends with it. */
    final void writeLast(Pdu pdu) {
        state = State.CLOSING;
        write(pdu);
        after(CLOSE_DELAY, channel::close);
    }

    final void drop(String reason) {
        LOG.warn("Closing the SMPP connection of {}: {}", this, Printable.of(reason));
        noteError("A bind was closed: " + reason);
        channel.close();
    }

    /** Runs the last step once the peer's open requests are answered, so that it need not send any of them twice. */
    private void closeWhenAnswered(Runnable lastStep) {
        state = State.CLOSING;
        smpp.binds().remove(this);
        if (unanswered == 0) {
            lastStep.run();
        } else {
            whenAnswered = lastStep;
            after(smpp.settings().responseTimeout(), channel::close);
        }
    }

    private Future<?> after(Duration delay, Runnable task) {
        return channel.eventLoop().schedule(task, delay.toMillis(), TimeUnit.MILLISECONDS);
    }

    final void onThread(Runnable task) {
        smpp.tasks().execute(task);
    }

    @Override
    public final void unbind() {
        onThread(() -> {
            if (state == State.BOUND) {
                closeWhenAnswered(() -> {
                    window.sendNow(PduWriter.request(CID_UNBIND), result -> channel.close());
                    after(CLOSE_DELAY, channel::close);
                });
            } else if (state != State.CLOSING) {
                channel.close();
            }
        });
    }

    @Override
    public final boolean isOpen() {
        return channel.isActive();
    }

    @Override
    public final InetAddress remoteAddress() {
        return ((InetSocketAddress) channel.remoteAddress()).getAddress();
    }

    @Override
    public final void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (event instanceof IdleStateEvent && state == State.BOUND) {
            window.sendNow(PduWriter.request(CID_ENQUIRE_LINK), result -> {
                if (result instanceof SmppResult.NoAnswer && isOpen()) {
                    drop("no answer to enquire_link");
                }
            });
        }
    }

    /** A peer that does not read its answers is not read from, which bounds what is buffered for it. */
    @Override
    public final void channelWritabilityChanged(ChannelHandlerContext context) {
        channel.config().setAutoRead(channel.isWritable());
    }

    @Override
    public final void channelInactive(ChannelHandlerContext context) {
        state = State.CLOSING;
        if (windowSize > 0) {
            LOG.info("SMPP {} is no longer bound", this);
        }
        smpp.binds().remove(this);
        window.close();
    }

    @Override
    public final void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        if (cause instanceof CorruptedFrameException && state != State.CLOSING) {
            LOG.warn("Closing the SMPP connection of {}: {}", this, cause.getMessage());
            count(SmppStatus.INVALID_COMMAND_LENGTH);
            writeLast(PduWriter.nack(SmppStatus.INVALID_COMMAND_LENGTH, 0));
        } else {
            // Netty's error for what is not TLS quotes the octets, which may be a bind with its password.
            drop(cause.getCause() instanceof NotSslRecordException ? "it does not speak TLS" : cause.toString());
        }
    }

    @Override
    public final String toString() {
        return peer().role().name().toLowerCase(Locale.ROOT) + " '" + Printable.of(peer().name()) + "' at "
                + channel.remoteAddress();
    }
}
