package org.signalbox.tools.trace.tcap;

/**
 * A decoded parameter.
 *
 * @param content whether it may hold what a user wrote, and so is shown only on request
 */
public record Field(String name, String value, boolean content) {
    public static Field of(String name, Object value) {
        return new Field(name, value.toString(), false);
    }
}
