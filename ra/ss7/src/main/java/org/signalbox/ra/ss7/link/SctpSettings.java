package org.signalbox.ra.ss7.link;

import java.util.Map;

/** A profile of {@code sctp-config/}: the associations, by name. */
public record SctpSettings(Map<String, AssociationSettings> associations) {
    public SctpSettings {
        associations = Names.checked("associations", associations);
    }
}
