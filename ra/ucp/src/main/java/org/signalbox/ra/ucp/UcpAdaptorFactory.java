package org.signalbox.ra.ucp;

import org.signalbox.ra.api.adaptor.Adaptor;
import org.signalbox.ra.api.adaptor.AdaptorContext;
import org.signalbox.ra.api.adaptor.AdaptorFactory;

/** Makes the adaptor for the {@code ucp} section. */
public final class UcpAdaptorFactory implements AdaptorFactory<UcpSettings> {
    @Override
    public String name() {
        return "ucp";
    }

    @Override
    public Class<UcpSettings> settingsType() {
        return UcpSettings.class;
    }

    @Override
    public Adaptor create(UcpSettings settings, AdaptorContext context) {
        return new UcpAdaptor(settings, context);
    }
}
