package org.signalbox.tools.trace.capture;

/** Hears what is wrong with a capture that can still be read. */
public interface Notices {
    Notices IGNORED = new Notices() {
        @Override
        public void warn(String warning) {}

        @Override
        public void lost(long frames) {}
    };

    void warn(String warning);
    /** The capture's maker says that it had to drop this many more frames. */
    void lost(long frames);
}
