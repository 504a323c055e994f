package org.signalbox.slee;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import javax.slee.ActivityContextInterface;
import javax.slee.SbbID;
import javax.slee.UnrecognizedComponentException;
import javax.slee.facilities.AlarmFacility;
import javax.slee.facilities.Level;
import javax.slee.facilities.NameAlreadyBoundException;
import javax.slee.facilities.NameNotBoundException;
import javax.slee.facilities.TimerEvent;
import javax.slee.facilities.TimerID;
import javax.slee.facilities.TimerOptions;
import javax.slee.facilities.TimerPreserveMissed;
import javax.slee.facilities.TraceFacility;
import javax.slee.nullactivity.NullActivity;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.signalbox.slee.ScriptedSbb.Command;

class FacilitiesTest extends ContainerFixture {
    private static final long HOUR = 3_600_000;

    @Override
    public void alarm(Notice alarm) {
        seen.add(alarm);
    }

    @Override
    public void trace(Notice trace) {
        seen.add(trace.message());
    }

    @Test
    void aPeriodicTimerKeepsToItsSchedule() throws Exception {
        start("a", 0, BY_ACTIVITY);
        run((sbb, activity) -> {
            ActivityContextInterface held = sbb.nullActivity();
            held.attach(sbb.self());
            seen.add(sbb.timers()
                    .setTimer(
                            held,
                            null,
                            clock.millis() + 20,
                            10,
                            3,
                            new TimerOptions(false, 0, TimerPreserveMissed.ALL)));
        });
        eventually(() -> journal.timers.size() == 3);
        long first = journal.timers.get(0).getScheduledTime();
        assertThat(journal.timers)
                .extracting(TimerEvent::getScheduledTime, TimerEvent::getRemainingRepetitions)
                .containsExactly(tuple(first, 2), tuple(first + 10, 1), tuple(first + 20, 0));
        assertThat(journal.timers)
                .allMatch(timer -> timer.getExpiryTime() >= timer.getScheduledTime()
                        && timer.getTimerID().equals(seen.get(0)));
    }

    @Test
    void aTimerAloneKeepsANullActivityAlive() throws Exception {
        start("a", 0, BY_ACTIVITY);
        run((sbb, activity) -> {
            ActivityContextInterface held = sbb.nullActivity();
            seen.addAll(List.of(held, sbb.timers().setTimer(held, null, clock.millis() + HOUR, new TimerOptions())));
        });
        ActivityContextInterface held = (ActivityContextInterface) seen.get(0);
        assertThat(held.isEnding()).isFalse();
        run((sbb, activity) -> sbb.timers().cancelTimer((TimerID) seen.get(1)));
        assertThat(held.isEnding()).isTrue();
        assertThat(container.waitingTasks()).isZero();
    }

    @Test
    void anEndlessTimerStopsWhenItsHandlerEndsTheActivity() throws Exception {
        start("a", 0, BY_ACTIVITY);
        journal.onTimer = (sbb, activity) -> {
            if (sbb.add(1) == 2) {
                ((NullActivity) activity.getActivity()).endActivity();
            }
        };
        run((sbb, activity) -> {
            ActivityContextInterface held = sbb.nullActivity();
            held.attach(sbb.self());
            sbb.timers().setTimer(held, null, 0, 5, 0, new TimerOptions());
        });
        eventually(() -> journal.lifeCycle.contains("a remove"));
        drain();
        assertThat(journal.timers).hasSize(2);
        assertThat(journal.ends).containsExactly("fresh", "null");
        assertThat(container.waitingTasks()).isZero();
    }

    @ParameterizedTest
    @CsvSource({"ALL, '[0, 0, 0]'", "LAST, [2]", "NONE, []"})
    void lateExpiriesArePreservedAsAsked(String policy, String missed) throws Exception {
        start("a", 0, BY_ACTIVITY);
        TimerPreserveMissed preserve =
                (TimerPreserveMissed) TimerPreserveMissed.class.getField(policy).get(null);
        run(container.startActivity("call"), "", null, (sbb, activity) -> {
            sbb.timers().setTimer(activity, null, 0, 1000, 3, new TimerOptions(false, 0, preserve));
            clockOffset.set(HOUR);
        });
        for (int expiry = 0; expiry < 3; expiry++) {
            drain();
        }
        assertThat(journal.timers.stream().map(TimerEvent::getMissedRepetitions).toList())
                .hasToString(missed);
        assertThat(container.waitingTasks()).isZero();
    }

    @Test
    void impossibleTimersAreRefused() throws Exception {
        start("a", 0, BY_ACTIVITY);
        run((sbb, activity) -> {
            assertThatThrownBy(() -> sbb.timers().setTimer(activity, null, 0, 0, 1, new TimerOptions()))
                    .isInstanceOf(IllegalArgumentException.class);
            assertThatThrownBy(() -> sbb.timers()
                            .setTimer(activity, null, 0, new TimerOptions(true, 0, TimerPreserveMissed.ALL)))
                    .hasMessageContaining("persistent");
            seen.add("checked");
        });
        assertThat(seen).containsExactly("checked");
    }

    @Test
    void aNameHoldsANullActivityAndLetsAnotherServiceFireOnIt() throws Exception {
        Service first = start("a", 0, BY_ACTIVITY);
        run((sbb, activity) -> {
            sbb.names().bind(sbb.nullActivity(), "meeting");
            sbb.names().bind(activity, "brief");
            assertThatThrownBy(() -> sbb.names().bind(activity, "meeting"))
                    .isInstanceOf(NameAlreadyBoundException.class);
        });
        container.deactivate(first);
        start("b", 0, BY_ACTIVITY);
        run((sbb, activity) -> {
            assertThat(sbb.names().lookup("brief")).isNull();
            sbb.fireCommand(
                    new Command("", (next, meeting) -> {
                        seen.add(meeting);
                        meeting.detach(next.self());
                    }),
                    sbb.names().lookup("meeting"),
                    null);
            sbb.names().unbind("meeting");
            assertThatThrownBy(() -> sbb.names().unbind("meeting")).isInstanceOf(NameNotBoundException.class);
        });
        assertThat(CompletableFuture.supplyAsync(((ActivityContextInterface) seen.get(0))::isEnding, container)
                        .get())
                .isTrue();
    }

    @Test
    void alarmsAndWantedTracesReachTheListener() throws Exception {
        Service service = start("a", 0, BY_ACTIVITY);
        Exception cause = new IOException();
        run((sbb, activity) -> {
            AlarmFacility alarms = sbb.env("slee/facilities/alarm");
            TraceFacility traces = sbb.env("slee/facilities/trace");
            alarms.createAlarm(sbb.context.getSbb(), Level.SEVERE, "link", "down", cause, 5);
            for (Level level : List.of(Level.FINE, Level.INFO, Level.WARNING)) {
                traces.createTrace(sbb.context.getSbb(), level, "step", "level " + level.toInt(), 0);
            }
            assertThat(traces.getTraceLevel(sbb.context.getService())).isEqualTo(Level.INFO);
            assertThatThrownBy(() -> traces.getTraceLevel(new SbbID() {}))
                    .isInstanceOf(UnrecognizedComponentException.class);
        });
        assertThat(seen)
                .containsExactly(
                        new Notice(service, Level.SEVERE, "link", "down", cause, Instant.ofEpochMilli(5)),
                        "level " + Level.LEVEL_INFO,
                        "level " + Level.LEVEL_WARNING);
    }
}
