package org.signalbox.ra.ss7;

import org.signalbox.ra.api.adaptor.Adaptor;
import org.signalbox.ra.api.adaptor.AdaptorContext;
import org.signalbox.ra.api.adaptor.AdaptorFactory;

/** Makes the adaptor from the {@code ss7} section. */
public final class Ss7AdaptorFactory implements AdaptorFactory<Ss7Settings> {
    @Override
    public String name() {
        return "ss7";
    }

    @Override
    public Class<Ss7Settings> settingsType() {
        return Ss7Settings.class;
    }

    @Override
    public Adaptor create(Ss7Settings settings, AdaptorContext context) {
        return new Ss7Adaptor(settings, context);
    }
}
