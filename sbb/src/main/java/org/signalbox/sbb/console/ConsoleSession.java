package org.signalbox.sbb.console;

import org.signalbox.ra.api.http.Role;

/** What the console shows of itself, and of who has signed in. */
public record ConsoleSession(String title, String caller, Role role) {}
