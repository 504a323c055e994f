package org.signalbox.slee;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import javax.naming.Context;
import javax.naming.InitialContext;
import javax.naming.NameNotFoundException;
import javax.naming.NamingException;
import javax.slee.TransactionRequiredLocalException;
import javax.slee.facilities.TimerOptions;
import javax.slee.serviceactivity.ServiceActivityContextInterfaceFactory;
import javax.slee.serviceactivity.ServiceActivityFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.signalbox.slee.ScriptedSbb.Command;

class LifeCycleTest extends ContainerFixture {
    @Test
    void oneObjectServesAnEntityFromCreationToRemoval() throws Exception {
        start("a", 0, BY_ACTIVITY);
        run((sbb, activity) -> {});
        assertThat(String.join(" ", journal.lifeCycle).replace("a ", ""))
                .isEqualTo(
                        "create postCreate store passivate activate load onCommand store passivate activate load store passivate activate load remove");
        assertThat(journal.ends).containsExactly("fresh");
    }

    @Test
    void onlyTheStartingServiceHasItsStartEventAndItsOwnResources() throws Exception {
        journal.onStart = (sbb, activity) -> {
            ServiceActivityFactory factory = sbb.env("slee/serviceactivity/factory");
            ServiceActivityContextInterfaceFactory contexts =
                    sbb.env("slee/serviceactivity/activitycontextinterfacefactory");
            assertThat(contexts.getActivityContextInterface(factory.getActivity()))
                    .isEqualTo(activity);
            Context env = (Context) new InitialContext().lookup("java:comp/env");
            assertThatThrownBy(() -> env.lookup("missing")).isInstanceOf(NameNotFoundException.class);
            assertThatThrownBy(() -> env.bind("x", 1)).isInstanceOf(NamingException.class);
            seen.addAll(List.of(sbb.name, env.lookup("limit")));
        };
        start("a", 0, BY_ACTIVITY);
        start("b", 0, BY_ACTIVITY);
        assertThat(seen).containsExactly("a", 7, "b", 7);
    }

    @Test
    void aFailedStartGivesTheCauseAndLeavesTheServiceInactive() throws Exception {
        Service service = install("a", 0, BY_ACTIVITY);
        Exception cause = new IllegalStateException("no database");
        journal.onStart = (sbb, activity) -> {
            throw cause;
        };
        assertThatThrownBy(() -> activate(service))
                .hasMessageContaining("no database")
                .cause()
                .isSameAs(cause);
        run((sbb, activity) -> seen.add("inactive"));
        journal.onStart = (sbb, activity) -> {};
        activate(service);
        run((sbb, activity) -> seen.add("active"));
        assertThat(seen).containsExactly("active");
        assertThatThrownBy(() -> activate(service)).hasMessageContaining("active already");
    }

    @Test
    void aMissingResourceOrABrokenContextStopsTheStart() throws Exception {
        Service service = install("a", 0, BY_ACTIVITY);
        assertThatThrownBy(() -> container.activate(service, Map.of("name", "a")))
                .hasMessageContaining("binds the resource journal");
        assertThatThrownBy(() -> container.activate(service, Map.of("name", "a", "journal", "text")))
                .hasCauseInstanceOf(ClassCastException.class);
    }

    @Test
    void deactivationRemovesEntitiesTimersAndObjects() throws Exception {
        Service service = start("a", 0, BY_ACTIVITY);
        run(
                container.startActivity("call"),
                "",
                null,
                (sbb, activity) -> sbb.timers().setTimer(activity, null, Long.MAX_VALUE, new TimerOptions()));
        container.deactivate(service);
        run((sbb, activity) -> seen.add("inactive"));
        assertThat(seen).isEmpty();
        assertThat(journal.ends).containsExactly("service a");
        assertThat(journal.lifeCycle).filteredOn("a remove"::equals).hasSize(2);
        assertThat(journal.lifeCycle).endsWith("a unsetContext", "a.child unsetContext");
        assertThat(container.waitingTasks()).isZero();
    }

    @Test
    void closingStopsServicesInReverseOrder() throws Exception {
        start("a", 0, BY_ACTIVITY);
        start("b", 0, BY_ACTIVITY);
        container.close();
        assertThat(journal.ends).containsExactly("service b", "service a");
    }

    @Test
    void anSbbThatThrowsIsDiscardedAndHarmsNoOther() throws Exception {
        start("a", 1, BY_ACTIVITY);
        start("b", 0, BY_ACTIVITY);
        List<Runnable> faults = List.of(
                () -> {
                    throw new IllegalStateException("bug");
                },
                () -> {
                    throw new NoClassDefFoundError();
                },
                () -> {
                    throw new StackOverflowError();
                });
        for (Runnable fault : faults) {
            assertThat(fire(new Command("", (sbb, activity) -> {
                        if (sbb.name.equals("a")) {
                            fault.run();
                        }
                        seen.add(sbb.name);
                    })))
                    .isTrue();
        }
        run((sbb, activity) -> seen.add(sbb.name));
        assertThat(seen).containsExactly("b", "b", "b", "a", "b");
        assertThat(failures).hasSize(3);
        assertThat(journal.lifeCycle)
                .containsSequence("a thrown bug", "a setContext")
                .doesNotContain("b setContext");
    }

    @ParameterizedTest
    @ValueSource(strings = {"create", "postCreate", "activate", "load", "store", "passivate", "remove"})
    void aThrowInAnyLifeCycleMethodHarmsNoOther(String method) throws Exception {
        start("a", 1, BY_KEY);
        start("b", 0, BY_KEY);
        journal.onLifeCycle = step -> {
            if (step.equals("a " + method) || step.startsWith("a thrown")) {
                throw new IllegalStateException(method);
            }
        };
        fire(new Command("key", (sbb, activity) -> seen.add(sbb.name)));
        assertThat(seen).containsOnlyOnce("b");
        assertThat(failures).isNotEmpty();
        journal.onLifeCycle = step -> {};
        seen.clear();
        run((sbb, activity) -> seen.add(sbb.name + sbb.add(1)));
        assertThat(seen).containsExactly("a1", "b1");
    }

    @Test
    void anEntitySurvivesAThrowExceptOnTheEventThatCreatedIt() throws Exception {
        start("a", 0, BY_KEY);
        Command faulty = new Command("key", (sbb, activity) -> {
            sbb.add(10);
            sbb.nullActivity().attach(sbb.self());
            throw new IllegalStateException();
        });
        fire(faulty);
        run(container.startActivity("call"), "key", null, (sbb, activity) -> seen.add(sbb.add(1)));
        fire(faulty);
        run((sbb, activity) -> seen.add(sbb.add(1)));
        assertThat(seen).containsExactly(1, 12);
    }

    @Test
    void aRootThatRemovesItselfWhileBeingCreatedFreesItsName() throws Exception {
        start("a", 0, BY_KEY);
        List<ScriptedSbb> pooled = new ArrayList<>();
        run((sbb, activity) -> pooled.add(sbb));
        journal.onLifeCycle = step -> {
            if (step.equals("a postCreate")) {
                pooled.get(0).self().remove();
            }
        };
        run((sbb, activity) -> seen.add("removed"));
        journal.onLifeCycle = step -> {};
        run((sbb, activity) -> seen.add("new"));
        assertThat(seen).containsExactly("new");
    }

    @Test
    void aPooledObjectOrAnotherThreadCannotReachAnEntity() throws Exception {
        start("a", 0, BY_ACTIVITY);
        run((sbb, activity) -> {
            assertThatThrownBy(sbb.context::setRollbackOnly).hasMessageContaining("no transactions");
            seen.add(sbb);
        });
        ScriptedSbb pooled = (ScriptedSbb) seen.get(0);
        assertThatThrownBy(pooled::getCount).isInstanceOf(TransactionRequiredLocalException.class);
        assertThatThrownBy(CompletableFuture.runAsync(pooled::getCount, container)::get)
                .hasMessageContaining("serves no entity");
    }
}
