package org.signalbox.ra.api.settings;

/** Lets a section of the configuration change while the node runs. A section with no handler needs a restart. */
public interface Reloads {
    /** Registers the handler for the section that is bound to this record. */
    <S extends Record> void onChange(Class<S> type, Handler<S> handler);

    /** Checks first and applies later, so that a bad reload changes nothing. */
    interface Handler<S> {
        /** Returns the step that applies the change on the event thread, or throws a {@link SettingException}. */
        Runnable prepare(S changed);
    }
}
