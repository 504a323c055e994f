package org.signalbox.tools.trace.capture;

import java.io.IOException;

/** Input that is not a capture, or not one from here on. The message is fit to show to the user. */
public final class CaptureException extends IOException {
    public CaptureException(String message) {
        super(message);
    }
}
