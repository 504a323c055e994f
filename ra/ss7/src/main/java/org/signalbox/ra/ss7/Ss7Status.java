package org.signalbox.ra.ss7;

import org.jspecify.annotations.Nullable;
import org.signalbox.ra.ss7.link.LinkStatus;

/** The adaptor's part of the node's status. */
public record Ss7Status(
        LinkStatus links, Record map, @Nullable Record isup) {}
