package org.signalbox.sbb.profiles;

import java.util.concurrent.CompletionStage;
import org.signalbox.sms.Msisdn;

/** Where profiles are kept. Stages fail while it cannot be reached. */
interface Profiles {
    /** Returns the subscriber's profile, which is empty if they have none. */
    CompletionStage<Profile> of(Msisdn subscriber);

    /** Returns the profile by which to screen a message. It may stand in for one that cannot be had. */
    default CompletionStage<Profile> forScreening(Msisdn subscriber) {
        return of(subscriber);
    }

    /** Returns the changed profile, or fails with a {@link SettingException} if the change is not allowed. */
    CompletionStage<Profile> change(Msisdn subscriber, ProfileChange change);
}
