package org.signalbox.slee;

import java.util.Map;
import java.util.stream.Collectors;

/** A service that a {@link DeployableUnit} declares. */
public final class Service {
    final ComponentKey key;
    final SbbComponent root;
    final DeployableUnit unit;
    private final byte priority;

    Service(ComponentKey key, byte priority, SbbComponent root, DeployableUnit unit) {
        this.key = key;
        this.priority = priority;
        this.root = root;
        this.unit = unit;
    }

    public String name() {
        return key.name();
    }

    /** Returns the priority, from -128 to 127. The highest receives an event first. */
    public int priority() {
        return priority;
    }

    /** Returns the root SBB's environment entries that have a value, as text. */
    public Map<String, String> envEntries() {
        return root.envEntries.entrySet().stream()
                .collect(Collectors.toUnmodifiableMap(
                        Map.Entry::getKey, entry -> entry.getValue().toString()));
    }

    public ClassLoader classLoader() {
        return unit.classLoader();
    }

    @Override
    public String toString() {
        return key.toString();
    }
}
