package org.signalbox.ra.mail;

import org.signalbox.ra.api.adaptor.Adaptor;
import org.signalbox.ra.api.adaptor.AdaptorContext;
import org.signalbox.ra.api.adaptor.AdaptorFactory;
import org.signalbox.ra.api.adaptor.StartException;
import org.signalbox.ra.api.mail.Mailer;

/** Makes the adaptor for the {@code mail} section. */
public final class MailAdaptorFactory implements AdaptorFactory<MailSettings> {
    @Override
    public String name() {
        return "mail";
    }

    @Override
    public Class<MailSettings> settingsType() {
        return MailSettings.class;
    }

    @Override
    public Adaptor create(MailSettings settings, AdaptorContext context) throws StartException {
        MailAdaptor adaptor = new MailAdaptor(settings, context);
        context.provide(Mailer.class, adaptor);
        return adaptor;
    }
}
