package org.signalbox.ra.state;

import org.signalbox.ra.api.adaptor.Adaptor;
import org.signalbox.ra.api.adaptor.AdaptorContext;
import org.signalbox.ra.api.adaptor.AdaptorFactory;
import org.signalbox.ra.api.adaptor.StartException;

/** Made before every other adaptor, since it gives them their {@link Peering}. It alone opens its socket at once. */
public final class StateAdaptorFactory implements AdaptorFactory<StateSettings> {
    public static final String NAME = "state";

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public Class<StateSettings> settingsType() {
        return StateSettings.class;
    }

    @Override
    public Adaptor create(StateSettings settings, AdaptorContext context) throws StartException {
        return new StateAdaptor(settings, context);
    }
}
