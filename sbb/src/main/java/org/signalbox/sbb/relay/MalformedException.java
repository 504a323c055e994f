package org.signalbox.sbb.relay;

/** What a partner sent is not a relayed message or report. The text names the fault, and quotes no content. */
final class MalformedException extends Exception {
    MalformedException(String fault) {
        super(fault, null, false, false);
    }
}
