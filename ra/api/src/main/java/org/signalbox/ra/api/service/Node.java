package org.signalbox.ra.api.service;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.signalbox.ra.api.node.Environment;
import org.signalbox.sms.NumberingPlan;

/** The node as a service sees it. Use it on the event thread only. */
public interface Node extends Environment {
    /** The name under which an SBB's descriptor binds the node in its environment. */
    String JNDI_NAME = "slee/resources/signalbox/node";

    /** Returns the service's section of the configuration, bound to the record that its descriptor names. */
    <S extends Record> S settings(Class<S> type);
    /** Returns the service's section as the last reload left it. The supplier is safe on any thread. */
    default <S extends Record> Supplier<S> liveSettings(Class<S> type) {
        return liveSettings(type, settings -> {});
    }

    /**
     * Does the same, with a check of the settings at the start and before each reload.
     *
     * @param check throws a {@code SettingException} to refuse them. {@link #settings} still gives those of the start
     */
    default <S extends Record> Supplier<S> liveSettings(Class<S> type, Consumer<S> check) {
        check.accept(settings(type));
        AtomicReference<S> current = new AtomicReference<>(settings(type));
        reloads().onChange(type, changed -> {
            check.accept(changed);
            return () -> current.set(changed);
        });
        return () -> requireNonNull(current.get());
    }

    /** Returns everything of this type that adaptors provide or services have published so far, in that order. */
    <T> List<T> all(Class<T> type);
    /** Offers an object to other services. Services start in order of priority, the highest first. */
    <T> void publish(Class<T> type, T object);

    default <T> Optional<T> find(Class<T> type) {
        List<T> all = all(type);
        return all.isEmpty() ? Optional.empty() : Optional.of(all.get(0));
    }
    /** Returns what the service cannot run without. */
    default <T> T require(Class<T> type) {
        return find(type)
                .orElseThrow(() -> new IllegalStateException("it needs a " + type.getSimpleName()
                        + ", which no configured adaptor or service provides" + hintFor(type)));
    }

    private static String hintFor(Class<?> type) {
        String area = type.getPackageName().replace("org.signalbox.ra.api.", "");
        return switch (area) {
            case "http", "smpp", "sip", "ucp", "mail" -> "; add the section " + area;
            case "map" -> "; add the section ss7";
            case "isup" -> "; add the section ss7.isup";
            case "path" -> "; add the section services.centre";
            default -> "";
        };
    }

    /** Returns the one answer to "whose number is this?". It may be kept from the service's start on. */
    default NumberOwners owners() {
        return new PublishedOwners(this, NumberOwners.ofRanges(network().numbering()));
    }

    /** Returns the numbering plan whose home subscribers are those of {@link NumberOwners#lastKnown}. Safe on any thread. */
    default NumberingPlan numbering() {
        NumberOwners owners = owners();
        return network().numbering().withHome(number -> owners.lastKnown(number).isHome());
    }
}
