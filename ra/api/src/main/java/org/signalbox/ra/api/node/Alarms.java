package org.signalbox.ra.api.node;

/** Conditions that need an operator. Raising or clearing twice changes nothing. Safe on any thread. */
public interface Alarms {
    void raise(String name, String description);

    void clear(String name);
}
