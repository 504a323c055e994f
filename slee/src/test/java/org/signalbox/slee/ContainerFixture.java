package org.signalbox.slee;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.signalbox.slee.Units.END;
import static org.signalbox.slee.Units.STARTED;
import static org.signalbox.slee.Units.TIMER;
import static org.signalbox.slee.Units.env;
import static org.signalbox.slee.Units.event;
import static org.signalbox.slee.Units.eventType;
import static org.signalbox.slee.Units.initial;
import static org.signalbox.slee.Units.key;
import static org.signalbox.slee.Units.read;
import static org.signalbox.slee.Units.receives;
import static org.signalbox.slee.Units.resource;
import static org.signalbox.slee.Units.select;
import static org.signalbox.slee.Units.service;
import static org.signalbox.slee.Units.tag;
import static org.signalbox.slee.Units.unit;

import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import javax.slee.Address;
import javax.slee.management.DeploymentException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.signalbox.slee.ScriptedSbb.Command;
import org.signalbox.slee.ScriptedSbb.Script;

/** A container for each test, with services made of {@link ScriptedSbb}s. */
@Timeout(120)
abstract class ContainerFixture implements Listener {
    static final int CAPACITY = 100;
    static final String BY_ACTIVITY = select("ActivityContext");
    static final String BY_KEY = tag("initial-event-selector-method-name", "byKey");
    static final String EVENTS = eventType("Command", Command.class);

    final ScriptedSbb.Journal journal = new ScriptedSbb.Journal();
    final List<Object> seen = new CopyOnWriteArrayList<>();
    final List<Throwable> failures = new CopyOnWriteArrayList<>();
    final AtomicLong clockOffset = new AtomicLong();
    final Clock clock = ((InstantSource) () -> Instant.now().plusMillis(clockOffset.get())).withZone(ZoneOffset.UTC);
    final Container container = new Container(CAPACITY, clock, this);

    @TempDir
    Path folder;

    @Override
    public void failed(Service service, Throwable cause) {
        failures.add(cause);
    }

    /** An assertion that fails inside an SBB is contained like any other failure, so it is looked for here. */
    @AfterEach
    void closeAndCheck() {
        container.close();
        assertThat(failures).noneMatch(AssertionError.class::isInstance);
    }

    static String scripted(String name, String role, String... events) {
        String fields =
                tag("cmp-field", tag("cmp-field-name", "count")) + tag("cmp-field", tag("cmp-field-name", "friend"));
        String relation = tag(
                "get-child-relation-method",
                tag("sbb-alias-ref", "kid"),
                tag("get-child-relation-method-name", "getChildren"),
                tag("default-priority", 5));
        return tag(
                "sbb",
                key("sbb", name),
                tag("sbb-ref", key("sbb", "child"), tag("sbb-alias", "kid")),
                tag(
                        "sbb-classes",
                        tag(
                                "sbb-abstract-class reentrant='" + (role.isEmpty() ? "False" : "True") + "'",
                                tag("sbb-abstract-class-name", ScriptedSbb.class.getName()),
                                fields,
                                relation),
                        tag("sbb-local-interface", tag("sbb-local-interface-name", ScriptedSbb.Local.class.getName())),
                        tag(
                                "sbb-activity-context-interface",
                                tag("sbb-activity-context-interface-name", ScriptedSbb.View.class.getName()))),
                String.join("", events),
                receives("End", END),
                tag(
                        "activity-context-attribute-alias",
                        tag("attribute-alias-name", "common"),
                        tag("sbb-activity-context-attribute-name", "shared")),
                env("role", "String", role),
                resource("journal"),
                resource("name"));
    }

    /** Returns a root SBB, for which Command is initial, and its child SBB. */
    static String sbbs(String selection) {
        return scripted(
                        "root",
                        "",
                        initial("Started", STARTED, BY_ACTIVITY),
                        event("event-direction='FireAndReceive' initial-event='True'", "Command", "Command", selection),
                        receives("Timer", TIMER),
                        env("limit", "Integer", "7"))
                + scripted(
                        "child",
                        ".child",
                        event("event-direction='FireAndReceive'", "Command", "Command"),
                        event("event-direction='Receive' mask-on-attach='True'", "Timer", TIMER));
    }

    Service install(String name, int priority, String selection) throws Exception {
        DeployableUnit unit = read(folder, unit(EVENTS, sbbs(selection), service(name, "root", priority)));
        container.install(unit);
        return unit.services().get(0);
    }

    void activate(Service service) throws DeploymentException {
        container.activate(service, Map.of("journal", journal, "name", service.name()));
    }

    Service start(String name, int priority, String selection) throws Exception {
        Service service = install(name, priority, selection);
        activate(service);
        journal.lifeCycle.clear();
        return service;
    }

    /** Fires an event, waits for it and for what it queued, and says whether an SBB threw. */
    boolean fire(Object event) throws Exception {
        CompletableFuture<Boolean> failed = new CompletableFuture<>();
        assertThat(container.fire(event, failed::complete)).isTrue();
        failed.get();
        drain();
        return failed.get();
    }

    void run(Script script) throws Exception {
        run("key", script);
    }

    void run(String key, Script script) throws Exception {
        assertThat(fire(new Command(key, script))).as("failed: %s", failures).isFalse();
    }

    void run(Container.Activity activity, String key, Address address, Script script) throws Exception {
        CompletableFuture<Boolean> failed = new CompletableFuture<>();
        assertThat(activity.fire(new Command(key, script), address, failed::complete))
                .isTrue();
        failed.get();
        drain();
        assertThat(failed.get()).as("failed: %s", failures).isFalse();
    }

    void drain() throws Exception {
        CompletableFuture.runAsync(() -> {}, container).get();
    }

    static void eventually(Callable<Boolean> condition) {
        await().pollInterval(Duration.ofMillis(5))
                .atMost(Duration.ofSeconds(60))
                .until(condition);
    }
}
