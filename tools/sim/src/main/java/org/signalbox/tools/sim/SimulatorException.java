package org.signalbox.tools.sim;

/** The simulator cannot do what it was asked, or what was awaited did not happen. The message says which. */
public final class SimulatorException extends RuntimeException {
    public SimulatorException(String message) {
        super(message);
    }

    public SimulatorException(String message, Throwable cause) {
        super(message, cause);
    }
}
