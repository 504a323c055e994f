package org.signalbox.slee;

import javax.slee.SbbID;
import javax.slee.ServiceID;

/** The name, vendor and version that identify an SBB, a service or an event type. */
record ComponentKey(String name, String vendor, String version) implements SbbID, ServiceID {
    @Override
    public String toString() {
        return name + " (" + vendor + " " + version + ")";
    }
}
