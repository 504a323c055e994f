package org.signalbox.tools.trace.capture;

import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Frames, in the order in which they are to be read. */
public interface FrameSource extends Closeable {
    /** Returns the next frame, or null at the end. */
    @Nullable
    Frame next() throws IOException;
}
