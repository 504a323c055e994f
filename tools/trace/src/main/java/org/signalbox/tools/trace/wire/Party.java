package org.signalbox.tools.trace.wire;

/**
 * One end of a message.
 *
 * @param title the digits of the global title, or nothing
 * @param pointCode from the SCCP address if that has one, and else from the routing label
 * @param subsystem the SSN, or 0
 */
public record Party(String title, int pointCode, int subsystem, PointCodes variant) {
    /** Returns the global title, or else the point code as in {@code pc 200}. */
    public String label() {
        return title.isEmpty() ? pointCodeLabel() : title;
    }

    public String pointCodeLabel() {
        return variant.label(pointCode);
    }
}
