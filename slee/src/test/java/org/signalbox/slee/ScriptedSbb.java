package org.signalbox.slee;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import javax.naming.InitialContext;
import javax.naming.NamingException;
import javax.slee.ActivityContextInterface;
import javax.slee.ActivityEndEvent;
import javax.slee.Address;
import javax.slee.ChildRelation;
import javax.slee.CreateException;
import javax.slee.InitialEventSelector;
import javax.slee.RolledBackContext;
import javax.slee.Sbb;
import javax.slee.SbbContext;
import javax.slee.SbbLocalObject;
import javax.slee.facilities.ActivityContextNamingFacility;
import javax.slee.facilities.TimerEvent;
import javax.slee.facilities.TimerFacility;
import javax.slee.nullactivity.NullActivity;
import javax.slee.nullactivity.NullActivityContextInterfaceFactory;
import javax.slee.nullactivity.NullActivityFactory;
import javax.slee.serviceactivity.ServiceActivity;
import javax.slee.serviceactivity.ServiceStartedEvent;

/** An SBB that uses every kind of declaration. It runs the script in each event, and records its life cycle. */
public abstract class ScriptedSbb implements Sbb {
    SbbContext context;
    String name;
    private Journal journal;

    /** What the SBBs of a test have seen. */
    public static final class Journal {
        final List<String> lifeCycle = new CopyOnWriteArrayList<>();
        final List<String> ends = new CopyOnWriteArrayList<>();
        final List<TimerEvent> timers = new CopyOnWriteArrayList<>();
        volatile Script onStart = (sbb, activity) -> {};
        volatile Script onTimer = (sbb, activity) -> {};
        volatile Consumer<String> onLifeCycle = step -> {};
        volatile boolean refuseCreation;
    }

    public interface Script {
        void run(ScriptedSbb sbb, ActivityContextInterface activity) throws Exception;
    }

    /** An event; the selector method makes its key the custom name. */
    public record Command(String key, Script script) {}

    public interface Local extends SbbLocalObject {
        int add(int amount);

        void run(Script script) throws Exception;
    }

    public interface View extends ActivityContextInterface {
        int getShared();

        void setShared(int value);

        String getOwn();

        void setOwn(String value);
    }

    public abstract int getCount();

    public abstract void setCount(int count);

    public abstract Local getFriend();

    public abstract void setFriend(Local friend);

    public abstract ChildRelation getChildren();

    public abstract void fireCommand(Command event, ActivityContextInterface activity, Address address);

    public abstract View asSbbActivityContextInterface(ActivityContextInterface activity);

    public void onStarted(ServiceStartedEvent event, ActivityContextInterface activity) throws Exception {
        journal.onStart.run(this, activity);
    }

    public void onCommand(Command event, View activity) throws Exception {
        step("onCommand");
        event.script().run(this, activity);
    }

    public void onTimer(TimerEvent event, ActivityContextInterface activity) throws Exception {
        journal.timers.add(event);
        journal.onTimer.run(this, activity);
    }

    public void onEnd(ActivityEndEvent event, ActivityContextInterface activity) {
        Object object = activity.getActivity();
        journal.ends.add(
                object instanceof NullActivity
                        ? "null"
                        : object instanceof ServiceActivity
                                ? "service " + name
                                : object instanceof String text ? text : "fresh");
    }

    public InitialEventSelector byKey(InitialEventSelector selector) {
        String key = ((Command) selector.getEvent()).key();
        selector.setInitialEvent(!key.isEmpty());
        selector.setCustomName(key);
        return selector;
    }

    public int add(int amount) {
        setCount(getCount() + amount);
        return getCount();
    }

    public void run(Script script) throws Exception {
        script.run(this, null);
    }

    Local self() {
        return (Local) context.getSbbLocalObject();
    }

    Local child() throws CreateException {
        return (Local) getChildren().create();
    }

    <T> T env(String entry) {
        try {
            return InitialContext.doLookup("java:comp/env/" + entry);
        } catch (NamingException e) {
            throw new IllegalStateException(e);
        }
    }

    TimerFacility timers() {
        return env("slee/facilities/timer");
    }

    ActivityContextNamingFacility names() {
        return env("slee/facilities/activitycontextnaming");
    }

    ActivityContextInterface nullActivity() throws Exception {
        NullActivityFactory activities = env("slee/nullactivity/factory");
        NullActivityContextInterfaceFactory contexts = env("slee/nullactivity/activitycontextinterfacefactory");
        return contexts.getActivityContextInterface(activities.createNullActivity());
    }

    private void step(String step) {
        journal.lifeCycle.add(name + " " + step);
        journal.onLifeCycle.accept(name + " " + step);
    }

    @Override
    public void setSbbContext(SbbContext context) {
        this.context = context;
        journal = env("journal");
        name = env("name") + "" + env("role");
        step("setContext");
    }

    @Override
    public void sbbCreate() throws CreateException {
        step("create");
        if (journal.refuseCreation) {
            throw new CreateException("refused");
        }
    }

    @Override
    public void unsetSbbContext() {
        step("unsetContext");
    }

    @Override
    public void sbbPostCreate() {
        step("postCreate");
    }

    @Override
    public void sbbActivate() {
        step("activate");
    }

    @Override
    public void sbbPassivate() {
        step("passivate");
    }

    @Override
    public void sbbLoad() {
        step("load");
    }

    @Override
    public void sbbStore() {
        step("store");
    }

    @Override
    public void sbbRemove() {
        step("remove");
    }

    @Override
    public void sbbExceptionThrown(Exception exception, Object event, ActivityContextInterface activity) {
        step("thrown " + exception.getMessage());
    }

    @Override
    public void sbbRolledBack(RolledBackContext rolledBack) {
        step("rolledBack");
    }
}
