package org.signalbox.ra.ss7.link;

/** Told on the signalling thread when the ways out change. */
public interface LinkListener {
    /** An association has stopped carrying traffic. What was written to it, or was coming on it, may be lost. */
    default void onLinkLost(String association, boolean anyLeft) {}

    /** A point code that could not be reached now can. */
    default void onReachable(int pointCode) {}
}
