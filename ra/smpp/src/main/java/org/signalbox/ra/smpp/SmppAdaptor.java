package org.signalbox.ra.smpp;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.group.ChannelGroup;
import io.netty.channel.group.DefaultChannelGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.ssl.SslContext;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.signalbox.ra.api.adaptor.Adaptor;
import org.signalbox.ra.api.adaptor.AdaptorContext;
import org.signalbox.ra.api.adaptor.StartException;
import org.signalbox.ra.api.node.Threads;
import org.signalbox.ra.api.settings.Endpoint;
import org.signalbox.ra.api.smpp.SmppPeer;
import org.signalbox.ra.api.smpp.SmppProvider;

/** Owns the listeners, the upstream links and their threads. */
@SuppressWarnings("FutureReturnValueIgnored") // Nothing follows from closing a channel.
final class SmppAdaptor implements Adaptor {
    private final SmppContext smpp;
    private final ClusterProvider provider;
    private final EventLoopGroup threads =
            new MultiThreadIoEventLoopGroup(1, new DefaultThreadFactory("smpp", true), NioIoHandler.newFactory());
    // The checker bounds the queue.
    private final ExecutorService hasher = Executors.newSingleThreadExecutor(Threads.named("smpp-passwords"));
    private final List<UpstreamLink> upstreams = new CopyOnWriteArrayList<>();
    private final ChannelGroup accepted = new DefaultChannelGroup(threads.next());
    private volatile boolean started;

    /** The adaptor's part of the node's status. */
    public record Status(List<String> listening, List<BindStatus> binds) {}

    /** One bind on this node. */
    public record BindStatus(SmppPeer.Role role, String name, String address, int window) {}

    SmppAdaptor(SmppSettings settings, AdaptorContext context) {
        smpp = new SmppContext(
                settings,
                context,
                new LocalBinds(context.events()),
                new PasswordChecker(hasher, context.events()),
                new AtomicBoolean(),
                new AtomicInteger(),
                new Supervision(),
                new ThreadTasks(threads.next()));
        provider = new ClusterProvider(smpp);
        context.provide(SmppProvider.class, provider);
        context.metrics().gauge("smpp_binds", () -> smpp.binds().all().size());
    }

    @Override
    public void start() throws StartException {
        provider.start();
        Endpoint plain = smpp.settings().listen();
        if (plain != null) {
            listen(plain, null);
        }
        SmppSettings.Tls tls = smpp.settings().tls();
        if (tls != null) {
            listen(tls.listen(), TlsContexts.server(tls));
        }
        for (Map.Entry<String, SmppSettings.Upstream> upstream :
                smpp.settings().upstreams().entrySet()) {
            for (UpstreamLink.Bind bind : UpstreamLink.Bind.allOf(upstream.getKey(), upstream.getValue())) {
                upstreams.add(new UpstreamLink(bind, smpp, threads));
            }
        }
        upstreams.forEach(UpstreamLink::start);
        started = true;
    }

    private void listen(Endpoint address, @Nullable SslContext tls) throws StartException {
        ChannelFuture bound = new ServerBootstrap()
                .group(threads)
                .channel(NioServerSocketChannel.class)
                .childHandler(new ChannelInitializer<Channel>() {
                    @Override
                    protected void initChannel(Channel channel) {
                        if (accepted.size() >= smpp.settings().maxConnections()) {
                            smpp.context()
                                    .metrics()
                                    .counter("smpp_connections_refused")
                                    .increment();
                            channel.close();
                            return;
                        }
                        accepted.add(channel);
                        if (tls != null) {
                            channel.pipeline().addLast(tls.newHandler(channel.alloc()));
                        }
                        new ApplicationConnection(channel, smpp, address.isLoopback()).install();
                    }
                })
                .bind(address.resolve())
                .awaitUninterruptibly();
        if (!bound.isSuccess()) {
            throw new StartException(
                    "smpp: cannot listen on " + address + ": " + bound.cause().getMessage(), bound.cause());
        }
    }

    @Override
    public void drain() {
        smpp.draining().set(true);
        upstreams.forEach(UpstreamLink::stop);
    }

    @Override
    public boolean isBusy() {
        return smpp.unanswered().get() > 0 || smpp.binds().isSending();
    }

    @Override
    public boolean isReady() {
        return started && !smpp.draining().get();
    }

    @Override
    public Record status() {
        return new Status(
                provider.listeners().stream().map(Endpoint::toString).toList(),
                smpp.binds().all().stream()
                        .map(bind -> new BindStatus(
                                bind.peer().role(),
                                bind.peer().name(),
                                bind.remoteAddress().getHostAddress(),
                                bind.windowSize()))
                        .sorted(Comparator.comparing(BindStatus::name))
                        .toList());
    }

    @Override
    public void close() {
        drain();
        smpp.binds().all().forEach(Connection::unbind);
        accepted.newCloseFuture().awaitUninterruptibly(1, TimeUnit.SECONDS);
        hasher.shutdownNow();
        threads.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly(3, TimeUnit.SECONDS);
    }
}
