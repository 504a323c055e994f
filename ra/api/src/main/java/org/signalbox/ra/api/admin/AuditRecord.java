package org.signalbox.ra.api.admin;

import java.time.Instant;
import org.signalbox.ra.api.http.Role;

/** Who did what, and when. */
public record AuditRecord(Instant time, String caller, Role role, String action, String subject) {}
