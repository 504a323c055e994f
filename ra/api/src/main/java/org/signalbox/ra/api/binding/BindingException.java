package org.signalbox.ra.api.binding;

import static java.util.Objects.requireNonNullElse;

import org.jspecify.annotations.Nullable;

/** A document does not fit its record. The message says what was expected, and does not repeat the value. */
public final class BindingException extends RuntimeException {
    private final String key;
    private final transient Value nearest;

    public BindingException(String key, Value nearest, String expectation) {
        super(expectation, null, false, false);
        this.key = key;
        this.nearest = nearest;
    }

    /** Blames the value that a dotted key reaches from another, or the last one on the way that exists. */
    public static BindingException below(String key, Value value, String dotted, String expectation) {
        Value nearest = value;
        for (String step : dotted.split("\\.", -1)) {
            Value inner = step(nearest, step);
            if (inner == null) {
                break;
            }
            nearest = inner;
        }
        return new BindingException(join(key, dotted), nearest, expectation);
    }

    public static String join(String key, String inner) {
        return key.isEmpty() || inner.isEmpty() ? key + inner : key + "." + inner;
    }

    /** Returns the dotted path from the root, in which list positions count from 0. The root's is empty. */
    public String key() {
        return key;
    }

    public Value nearest() {
        return nearest;
    }

    public String expectation() {
        return requireNonNullElse(getMessage(), "");
    }

    private static @Nullable Value step(Value from, String step) {
        if (from.form() == Value.Form.LIST) {
            return step.matches("\\d{1,9}")
                            && Integer.parseInt(step) < from.items().size()
                    ? from.items().get(Integer.parseInt(step))
                    : null;
        }
        return from.asRecord().entries().get(step);
    }
}
