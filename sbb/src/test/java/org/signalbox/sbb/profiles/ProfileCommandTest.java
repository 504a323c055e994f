package org.signalbox.sbb.profiles;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.signalbox.ra.api.service.UssdCommand;
import org.signalbox.ra.api.settings.SettingException;
import org.signalbox.ra.api.state.StoreException;
import org.signalbox.sms.Msisdn;
import org.signalbox.testing.TestContext;

class ProfileCommandTest {
    private static final Msisdn CALLER = new Msisdn("99911000010");
    private Profile profile = Profile.empty(CALLER);
    private RuntimeException failure;
    private final ProfileCommand command = new ProfileCommand(
            "143",
            new Profiles() {
                @Override
                public CompletionStage<Profile> of(Msisdn subscriber) {
                    return completedFuture(profile);
                }

                @Override
                public CompletionStage<Profile> change(Msisdn subscriber, ProfileChange change) {
                    if (failure != null) {
                        return CompletableFuture.failedFuture(failure);
                    }
                    profile = change.applyTo(profile);
                    return completedFuture(profile);
                }
            },
            TestContext.LAB.numbering());

    private String dial(String text) {
        return command.run(new UssdCommand.Call(null, CALLER, text))
                .toCompletableFuture()
                .join();
    }

    @Test
    void blocksOnceAndUnblocksHoweverTheNumberIsWritten() {
        profile = profile.withBlock(List.of(SenderPattern.parse("011000067"), SenderPattern.parse("Shop")));
        dial("*143*1*011000066#");
        dial("*143*1*+99911000066#");
        dial("*143*1*99931*#");
        assertThat(dial("*143*5#")).isEqualTo("Forwarding: off\nBlocked (4): 011000067, Shop, 99911000066, 99931*");
        dial("*143*2*0099911000066#");
        dial("*143*2*99911000067#");
        dial("*143*2*SHOP#");
        assertThat(dial("*143*2*99931000001#")).contains("still blocks");
        assertThat(profile.block()).containsExactly(SenderPattern.parse("99931*"));
    }

    @Test
    void forwardsAndStops() {
        assertThat(dial("*143*3*011000004#")).isEqualTo("Your messages now go to +99911000004.");
        assertThat(profile.forward()).isEqualTo(Target.parse("99911000004"));
        dial("*143*4#");
        assertThat(profile).isEqualTo(Profile.empty(CALLER));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "*143*",
                "*143*9#",
                "*143*1*#",
                "*143*1*123",
                "*143*3*5000#",
                "*143*3*Shop#",
                "*143*3*4412345678#",
                "*143*1*a name that is too long#"
            })
    void aWrongCommandGetsHelpAndChangesNothing(String text) {
        assertThat(dial(text)).contains("*143*1*number# block").hasSizeLessThan(183);
        assertThat(profile).isEqualTo(Profile.empty(CALLER));
    }

    @Test
    void saysWhyNothingChanged() {
        failure = new SettingException("forward", "expected another");
        assertThat(dial("*143*3*011000004#")).contains("cannot forward");
        failure = new StoreException("away", null);
        assertThat(dial("*143*3*011000004#")).contains("try again");
        assertThat(command.run(new UssdCommand.Call(null, new Msisdn("99931000001"), "*143*4#"))
                        .toCompletableFuture()
                        .join())
                .contains("not available");
    }
}
