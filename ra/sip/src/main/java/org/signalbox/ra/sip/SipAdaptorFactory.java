package org.signalbox.ra.sip;

import org.signalbox.ra.api.adaptor.Adaptor;
import org.signalbox.ra.api.adaptor.AdaptorContext;
import org.signalbox.ra.api.adaptor.AdaptorFactory;

/** Makes the adaptor for the {@code sip} section. */
public final class SipAdaptorFactory implements AdaptorFactory<SipSettings> {
    @Override
    public String name() {
        return "sip";
    }

    @Override
    public Class<SipSettings> settingsType() {
        return SipSettings.class;
    }

    @Override
    public Adaptor create(SipSettings settings, AdaptorContext context) {
        return new SipAdaptor(settings, context);
    }
}
