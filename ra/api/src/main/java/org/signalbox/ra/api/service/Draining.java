package org.signalbox.ra.api.service;

/** Published by a service that has work of its own to finish when the node stops. Called on the event thread. */
public interface Draining {
    /** Starts nothing new from now on. */
    void drain();

    boolean isBusy();
}
