package org.signalbox.sbb.console;

import org.signalbox.ra.api.settings.Default;
import org.signalbox.ra.api.settings.SettingException;

/**
 * The {@code services.console} section.
 *
 * @param title shown on every page, so that an operator can tell one network from another
 */
public record ConsoleSettings(@Default("Signalbox") String title) {
    private static final int LONGEST_TITLE = 40;

    public ConsoleSettings {
        if (title.isBlank() || title.length() > LONGEST_TITLE) {
            throw new SettingException("title", "expected 1 to " + LONGEST_TITLE + " characters");
        }
    }
}
