package org.signalbox.sbb.presence;

import java.util.List;
import org.signalbox.ra.api.settings.SettingException;
import org.signalbox.sms.Msisdn;

/** The servers that may take a number's messages, and send in its name. */
public record Binding(Msisdn number, List<String> servers) {
    public Binding {
        servers = servers.stream().distinct().toList();
        if (servers.isEmpty() || !servers.stream().allMatch(Binding::isServerName)) {
            throw new SettingException("servers", "expected the names of one or more servers");
        }
    }

    static boolean isServerName(String name) {
        return name.matches("[A-Za-z0-9][\\w.-]{0,14}");
    }
}
