package org.signalbox.sbb.aliases;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.signalbox.ra.api.node.RateLimit;
import org.signalbox.ra.api.node.Stages;
import org.signalbox.ra.api.presence.Presence;
import org.signalbox.ra.api.sip.SipAnswer;
import org.signalbox.ra.api.sip.SipRequest;
import org.signalbox.ra.api.sip.SipRequestEvent;
import org.signalbox.ra.api.state.StoreException;
import org.signalbox.sms.Msisdn;

/** Answers the proxies' requests: messages go on the path, registrations to presence, and calls are redirected. */
public final class SipFront {
    private static final Logger LOG = LogManager.getLogger(SipFront.class);
    private static final SipAnswer NO_ALIAS = SipAnswer.refusal(404, "The caller has no such alias");

    private final AliasContext context;
    private final Arrivals arrivals;
    private final Phonebooks phonebooks;
    private final RateLimit logRate = new RateLimit(1);

    SipFront(AliasContext context, Arrivals arrivals, Phonebooks phonebooks) {
        this.context = context;
        this.arrivals = arrivals;
        this.phonebooks = phonebooks;
    }

    void onRequest(SipRequestEvent event) {
        Stages.then(answer(event.request()), event::answer, failure -> {
            if (!(failure instanceof StoreException) && logRate.tryAcquire()) {
                LOG.warn("A SIP request is refused for now", failure);
            }
            event.answer(SipAnswer.BUSY);
        });
    }

    private CompletionStage<SipAnswer> answer(SipRequest request) {
        if (request instanceof SipRequest.Page page) {
            return arrivals.onPage(page);
        }
        return request instanceof SipRequest.Invite invite ? redirect(invite) : register((SipRequest.Register) request);
    }

    private CompletionStage<SipAnswer> redirect(SipRequest.Invite invite) {
        Msisdn caller = invite.from().number();
        Msisdn called = invite.to() == null ? null : invite.to().msisdn().orElse(null);
        if (caller == null || called == null) {
            return completedFuture(NO_ALIAS);
        }
        Aliases aliases = context.aliases();
        return context.write(documents -> {
                    Optional<Alias> found = aliases.byNumber(documents, caller, called);
                    found.ifPresent(alias -> aliases.use(documents, alias, null));
                    return found;
                })
                .thenApply(found -> {
                    found.filter(aliases::isForOneUse).ifPresent(used -> phonebooks.tellSoon(caller, List.of(called)));
                    return found.map(alias -> SipAnswer.movedTo(alias.uri())).orElse(NO_ALIAS);
                });
    }

    private CompletionStage<SipAnswer> register(SipRequest.Register registration) {
        Msisdn number = registration.user().number();
        boolean online = !registration.lease().isZero();
        if (online) {
            context.path().wake(SipLeg.destination(registration.user().uri()));
        }
        if (number == null) {
            return completedFuture(SipAnswer.OK);
        }
        Presence presence = context.node().find(Presence.class).orElse(null);
        if (presence == null) {
            return completedFuture(SipAnswer.refusal(403, "The presence service is off"));
        }
        String server = context.settings().presenceServer();
        return online
                ? presence.online(server, number, registration.lease(), SipLeg.address(registration))
                        .thenApply(bound -> bound
                                ? SipAnswer.OK
                                : SipAnswer.refusal(403, "The number is not bound to the SIP server"))
                : presence.offline(server, number).thenApply(gone -> SipAnswer.OK);
    }
}
