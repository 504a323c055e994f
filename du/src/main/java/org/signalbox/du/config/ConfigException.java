package org.signalbox.du.config;

import org.signalbox.ra.api.binding.BindingException;
import org.signalbox.sms.Printable;

/** The configuration is wrong. The one message has the file, line, key and what was expected. */
public final class ConfigException extends Exception {
    ConfigException(BindingException fault) {
        super(describe(fault));
    }

    private static String describe(BindingException fault) {
        String place = fault.nearest() instanceof YamlValue value ? value.place() + ": " : "";
        return Printable.of(place + (fault.key().isEmpty() ? "" : fault.key() + ": ") + fault.expectation());
    }
}
