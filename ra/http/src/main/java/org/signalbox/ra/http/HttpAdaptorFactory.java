package org.signalbox.ra.http;

import org.signalbox.ra.api.adaptor.Adaptor;
import org.signalbox.ra.api.adaptor.AdaptorContext;
import org.signalbox.ra.api.adaptor.AdaptorFactory;

/** Makes the HTTP adaptor. */
public final class HttpAdaptorFactory implements AdaptorFactory<HttpSettings> {
    @Override
    public String name() {
        return "http";
    }

    @Override
    public Class<HttpSettings> settingsType() {
        return HttpSettings.class;
    }

    @Override
    public Adaptor create(HttpSettings settings, AdaptorContext context) {
        return new HttpAdaptor(settings, context);
    }
}
