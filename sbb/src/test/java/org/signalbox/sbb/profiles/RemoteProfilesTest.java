package org.signalbox.sbb.profiles;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.ArgumentMatchers.eq;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.when;

import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.signalbox.ra.api.http.Json;
import org.signalbox.ra.api.http.WebClient;
import org.signalbox.ra.api.http.WebOutcome;
import org.signalbox.ra.api.http.WebRequest;
import org.signalbox.sbb.profiles.ProfilesSettings.OnFailure;
import org.signalbox.sms.Msisdn;
import org.signalbox.sms.Octets;
import org.signalbox.testing.TestContext;

class RemoteProfilesTest {
    private static final Msisdn ANN = new Msisdn("99911000010");
    private static final Msisdn BOB = new Msisdn("99911000011");
    private static final Profile ANNS = Profile.empty(ANN).withBlock(List.of(SenderPattern.parse("Shop")));

    private final TestContext node = new TestContext(Path.of("."));
    private final List<WebRequest> calls = new ArrayList<>();
    private CompletableFuture<WebOutcome> answer = status(200);

    private static CompletableFuture<WebOutcome> status(int status) {
        return completedFuture(new WebOutcome.Answered(status, Map.of(), Octets.EMPTY));
    }

    @AfterEach
    void close() {
        node.close();
    }

    private RemoteProfiles profiles(Duration cache, OnFailure onFailure) {
        WebClient web = mock(WebClient.class);
        when(web.alsoTo(any())).thenReturn(web);
        when(web.send(any())).thenAnswer(call -> {
            calls.add(call.getArgument(0));
            return answer;
        });
        Json json = mock(Json.class);
        when(json.readTolerantly(any(), eq(Profile.class))).thenReturn(ANNS);
        return new RemoteProfiles(
                new ProfilesSettings.Server(
                        URI.create("http://127.0.0.1:1/"), null, Duration.ofSeconds(2), cache, onFailure),
                web,
                json,
                node);
    }

    @Test
    void asksOnceForMessagesThatComeTogetherOrSoonAfter() {
        RemoteProfiles profiles = profiles(Duration.ofHours(1), OnFailure.REFUSE);
        answer = new CompletableFuture<>();
        List<CompletionStage<Profile>> both = List.of(profiles.forScreening(ANN), profiles.forScreening(ANN));
        answer.complete(status(200).join());
        both.forEach(stage -> assertThat(stage).isCompletedWithValue(ANNS));
        assertThat(profiles.forScreening(ANN)).isCompletedWithValue(ANNS);
        assertThat(calls).extracting(call -> call.url().getPath()).containsExactly("/v1/profiles/99911000010/rules");
    }

    @Test
    void neitherA404NorAnothersProfileOpensTheDoor() {
        RemoteProfiles profiles = profiles(Duration.ZERO, OnFailure.REFUSE);
        assertThat(profiles.forScreening(BOB)).isCompletedExceptionally();
        answer = status(404);
        assertThat(profiles.forScreening(ANN)).isCompletedExceptionally();
        assertThat(node.raisedAlarms().get("profile-server")).contains("status 404");
        answer = status(200);
        assertThat(profiles.forScreening(ANN)).isCompletedWithValue(ANNS);
        assertThat(node.raisedAlarms()).isEmpty();
    }

    @Test
    void canDeliverByTheLastAnswerWhileTheServerIsSilent() {
        RemoteProfiles profiles = profiles(Duration.ZERO, OnFailure.DELIVER);
        assertThat(profiles.forScreening(ANN)).isCompletedWithValue(ANNS);
        answer = completedFuture(new WebOutcome.Failed(WebOutcome.Fault.TIMEOUT));
        assertThat(profiles.forScreening(ANN)).isCompletedWithValue(ANNS);
        assertThat(profiles.forScreening(BOB)).isCompletedWithValue(Profile.empty(BOB));
        assertThat(calls).hasSize(3);
    }
}
