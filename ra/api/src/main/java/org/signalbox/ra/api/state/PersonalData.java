package org.signalbox.ra.api.state;

import java.util.List;
import java.util.Map;
import org.signalbox.sms.Msisdn;

/** Published by a service that keeps anything about a number, so that one command can export or erase it all. */
public interface PersonalData {
    /** Returns the records held on the number, by the name of their kind. */
    Map<String, List<?>> export(Documents documents, Msisdn number);

    void erase(Documents documents, Msisdn number);
}
