package org.signalbox.slee;

/** What an abstract method of an SBB does once the container has implemented it. */
sealed interface AbstractMethod {
    record GetField(String field, Class<?> type) implements AbstractMethod {}

    record SetField(String field) implements AbstractMethod {}

    record Children(ComponentKey sbb, byte priority) implements AbstractMethod {}

    record Fire(ComponentKey eventType, Class<?> eventClass) implements AbstractMethod {}

    /** {@code asSbbActivityContextInterface}. */
    record Narrow() implements AbstractMethod {}
}
