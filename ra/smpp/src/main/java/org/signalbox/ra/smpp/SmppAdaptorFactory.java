package org.signalbox.ra.smpp;

import org.signalbox.ra.api.adaptor.Adaptor;
import org.signalbox.ra.api.adaptor.AdaptorContext;
import org.signalbox.ra.api.adaptor.AdaptorFactory;

/** Makes the adaptor for the {@code smpp} section. */
public final class SmppAdaptorFactory implements AdaptorFactory<SmppSettings> {
    @Override
    public String name() {
        return "smpp";
    }

    @Override
    public Class<SmppSettings> settingsType() {
        return SmppSettings.class;
    }

    @Override
    public Adaptor create(SmppSettings settings, AdaptorContext context) {
        return new SmppAdaptor(settings, context);
    }
}
