package org.signalbox.ra.api.adaptor;

import java.util.ServiceLoader;

/** Found with {@link ServiceLoader}. The adaptor runs if the configuration has its section. */
public interface AdaptorFactory<S extends Record> {
    /** Returns the key of the adaptor's section in the configuration, and of its part of the status. */
    String name();

    Class<S> settingsType();

    /** Makes the adaptor and offers its providers. Opens no socket. */
    Adaptor create(S settings, AdaptorContext context) throws StartException;
}
