package org.signalbox.sbb.profiles;

import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.signalbox.ra.api.settings.Default;
import org.signalbox.ra.api.settings.SettingException;

/** A change to part of a profile, as a subscriber makes it. Making it twice does no more than making it once. */
public record ProfileChange(
        @Nullable SenderPattern block,
        @Nullable SenderPattern unblock,
        @Nullable Target forward,
        @Default("false") boolean stopForwarding) {
    public ProfileChange {
        if (forward != null && stopForwarding) {
            throw new SettingException("forward", "expected either a target or an end to forwarding");
        }
    }

    Profile applyTo(Profile profile) {
        Profile changed = profile.withBlock(Stream.concat(profile.block().stream(), Stream.ofNullable(block))
                .filter(sender -> !sender.equals(unblock))
                .toList());
        return forward != null || stopForwarding ? changed.withTargets(forward, profile.copy()) : changed;
    }
}
