package org.signalbox.sbb.admin;

import java.time.Duration;
import org.signalbox.ra.api.settings.Default;
import org.signalbox.ra.api.settings.Range;
import org.signalbox.ra.api.settings.SettingException;

/**
 * The {@code services.admin} section.
 *
 * @param importRows the most rows in one import, whose one transaction holds up all other writes
 */
public record AdminSettings(
        @Default("365d") Duration auditRetention,
        @Default("50000") @Range(min = 1, max = 1_000_000) int importRows) {
    public AdminSettings {
        if (auditRetention.toDays() < 1) {
            throw new SettingException("audit-retention", "expected at least 1d");
        }
    }
}
