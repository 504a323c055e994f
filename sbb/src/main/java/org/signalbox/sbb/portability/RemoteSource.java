package org.signalbox.sbb.portability;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.signalbox.ra.api.binding.Names;
import org.signalbox.ra.api.node.Stages;
import org.signalbox.ra.api.service.Node;
import org.signalbox.ra.api.service.Owner;
import org.signalbox.sms.Msisdn;

/** ENUM or the HLR, behind a time limit and a bounded memory of its answers. */
final class RemoteSource {
    private static final int MOST_REMEMBERED = 200_000;
    private static final int MOST_UNDER_WAY = 10_000;

    private static final Reply AWAY = Reply.of(Finding.AWAY);

    private final Node node;
    private final String name;
    private final Supplier<PortabilitySettings.Remote> settings;
    private final Function<Msisdn, CompletionStage<Reply>> ask;
    private final Map<Msisdn, CompletableFuture<Answer>> underWay = new HashMap<>();
    private final Map<Msisdn, Answer> remembered = new LinkedHashMap<>(16, 0.75f, true);

    /** What a source says of a number. */
    enum Finding {
        /** It names the network. */
        NETWORK,
        /** The number is not ported, so its range decides. */
        NOT_PORTED,
        /** It has nothing on the number. */
        NO_ENTRY,
        /** It answers, but not with the network, as an HLR does for an absent subscriber. */
        UNSURE,
        AWAY
    }

    /** A source's reply, and how long it holds at most. */
    record Reply(Finding finding, @Nullable String network, Duration life) {
        static final Duration UNLIMITED = Duration.ofDays(1);

        static Reply of(Finding finding) {
            return new Reply(finding, null, Duration.ZERO);
        }
    }

    /** A reply, with the time at which it was asked for. */
    record Answer(Finding finding, @Nullable String network, Instant asked, Instant until) {}

    RemoteSource(
            Node node,
            Owner.Source source,
            Supplier<PortabilitySettings.Remote> settings,
            Function<Msisdn, CompletionStage<Reply>> ask) {
        this.node = node;
        name = Names.label(source);
        this.settings = settings;
        this.ask = ask;
    }

    boolean servesHomeWhenAway() {
        return settings.get().whenAway() == PortabilitySettings.WhenAway.SERVE_HOME;
    }

    /** Gives an answer that was not asked for before the given time. The stage always completes normally. */
    CompletionStage<Answer> lookUp(Msisdn number, Instant notBefore) {
        Instant now = node.clock().instant();
        Answer last = last(number);
        if (last != null && now.isBefore(last.until()) && !last.asked().isBefore(notBefore)) {
            return CompletableFuture.completedFuture(last);
        }
        CompletableFuture<Answer> asked = underWay.get(number);
        if (asked != null) {
            return asked;
        }
        if (underWay.size() == MOST_UNDER_WAY) {
            return CompletableFuture.completedFuture(take(number, AWAY, now));
        }
        CompletableFuture<Answer> answer = new CompletableFuture<>();
        underWay.put(number, answer);
        Stages.then(askInTime(number), reply -> {
            underWay.remove(number);
            answer.complete(take(number, reply, now));
        });
        return answer;
    }

    /** Asks anew, and does not remember the answer. */
    CompletionStage<Finding> askAside(Msisdn number) {
        return askInTime(number).thenApply(Reply::finding);
    }

    private CompletionStage<Reply> askInTime(Msisdn number) {
        return node.events()
                .within(settings.get().timeout(), ask.apply(number), AWAY)
                .exceptionally(failure -> AWAY);
    }

    /** Returns the last answer, however old. Safe on any thread. */
    synchronized @Nullable Answer last(Msisdn number) {
        return remembered.get(number);
    }

    /** Keeps what stands in for an answer, for {@link #last} alone. */
    void assume(Msisdn number, String network) {
        remember(number, new Answer(Finding.NETWORK, network, Instant.EPOCH, Instant.EPOCH));
    }

    private Answer take(Msisdn number, Reply reply, Instant asked) {
        Answer answer = new Answer(
                reply.finding(),
                reply.network(),
                asked,
                asked.plus(Collections.min(List.of(reply.life(), settings.get().remember()))));
        node.metrics()
                .counter("portability_lookups", "source", name, "result", Names.label(reply.finding()))
                .increment();
        if (reply.finding() == Finding.AWAY) {
            node.alarms()
                    .raise(
                            "portability-" + name,
                            "The source " + name
                                    + " does not say whose numbers are, so messages that depend on it are refused for now");
        } else {
            node.alarms().clear("portability-" + name);
            remember(number, answer);
        }
        return answer;
    }

    private synchronized void remember(Msisdn number, Answer answer) {
        remembered.put(number, answer);
        if (remembered.size() > MOST_REMEMBERED) {
            remembered.remove(remembered.keySet().iterator().next());
        }
    }
}
