package org.signalbox.ra.api.admin;

import java.util.List;

/** What an import did, or in a dry run would do. The notes say what was assumed about the file. */
public record ImportReport(boolean dryRun, int rows, int created, int changed, int unchanged, List<String> notes) {}
