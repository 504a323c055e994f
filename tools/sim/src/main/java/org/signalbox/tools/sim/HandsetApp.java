package org.signalbox.tools.sim;

/** A program on a handset that acts on USSD from the network. It runs on the event thread and must not block. */
public interface HandsetApp {
    /** Takes a notification or a request, and returns the reply. A notification's reply is not sent. */
    String onUssd(String text, boolean replyWanted);
}
