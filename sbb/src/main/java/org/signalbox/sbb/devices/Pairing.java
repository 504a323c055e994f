package org.signalbox.sbb.devices;

import static java.util.Objects.requireNonNull;

import java.net.URI;
import org.jspecify.annotations.Nullable;
import org.signalbox.ra.api.settings.SettingException;
import org.signalbox.sms.Msisdn;

/**
 * Lets a device and one partner, a phone or an HTTP endpoint, write to each other.
 *
 * @param endpoint the short number by which the device addresses the endpoint
 * @param account the endpoint's application account, whose token it sends with and whose secret signs the calls to it
 * @param url where the endpoint is called, if not at the account's own bind or webhook
 */
public record Pairing(
        String device,
        @Nullable Msisdn phone,
        @Nullable String endpoint,
        @Nullable String account,
        @Nullable URI url) {
    public Pairing {
        Device.checkCode("device", device);
        if ((phone == null) == (endpoint == null)) {
            throw new SettingException("phone", "expected either a phone or an endpoint");
        }
        if (endpoint == null && (account != null || url != null)) {
            throw new SettingException(account == null ? "url" : "account", "expected this only for an endpoint");
        }
        if (endpoint != null) {
            Device.checkCode("endpoint", endpoint);
            if (account == null || !account.matches("[!-.0-~]{1,64}")) {
                throw new SettingException("account", "expected the name of the endpoint's application account");
            }
        }
    }

    static Pairing of(String device, Msisdn phone) {
        return new Pairing(device, phone, null, null, null);
    }

    static String key(String device, String number) {
        return device + "-" + number;
    }

    String key() {
        return key(device, number());
    }

    /** Returns the digits by which the device addresses this partner. */
    String number() {
        return phone == null ? requireNonNull(endpoint) : phone.digits();
    }
}
