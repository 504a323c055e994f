package org.signalbox.ra.ss7.map;

import static java.util.Objects.requireNonNullElse;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.time.Duration;
import java.util.function.LongSupplier;
import org.signalbox.ra.api.map.SccpParty;

/** The peers that are known to need a lower version. An entry expires, so that an upgraded peer is noticed. */
final class VersionMemory {
    static final int MOST_PEERS = 10_000;

    /** An HLR is called by its subscribers' numbers, so a block of 10,000 of them counts as one peer. */
    private static final int BLOCK_DIGITS = 4;

    private final Cache<Peer, Integer> versions;

    VersionMemory(Duration lifetime, LongSupplier nanoTime) {
        versions = Caffeine.newBuilder()
                .maximumSize(MOST_PEERS)
                .expireAfterWrite(lifetime)
                .ticker(nanoTime::getAsLong)
                .executor(Runnable::run)
                .build();
    }

    int highest(SccpParty peer, ApplicationContext context) {
        return requireNonNullElse(versions.getIfPresent(Peer.of(peer, context)), context.highest());
    }

    void remember(SccpParty peer, ApplicationContext context, int version) {
        versions.put(Peer.of(peer, context), version);
    }

    void forget(SccpParty peer, ApplicationContext context) {
        versions.invalidate(Peer.of(peer, context));
    }

    long size() {
        return versions.estimatedSize();
    }

    /** Returns the digits that all titles of this party's peer share. */
    static String peerDigits(SccpParty party) {
        int kept = party.digits().length() - (party.subsystem() == SccpParty.HLR ? BLOCK_DIGITS : 0);
        return party.digits().substring(0, Math.max(0, kept));
    }

    private record Peer(String digits, int subsystem, SccpParty.Plan plan, ApplicationContext context) {
        static Peer of(SccpParty party, ApplicationContext context) {
            return new Peer(peerDigits(party), party.subsystem(), party.plan(), context);
        }
    }
}
