package org.signalbox.ra.api.path;

import org.signalbox.sms.Msisdn;

/** Who gets a message. Each destination has one queue, and its kind picks the legs. */
public record Destination(String kind, String id) {
    public static final String MOBILE = "mobile";
    /** What a message has until a resolve step knows better. */
    public static final Destination UNRESOLVED = new Destination("unresolved", "");

    public static Destination mobile(Msisdn number) {
        return new Destination(MOBILE, number.digits());
    }

    public boolean is(String wanted) {
        return kind.equals(wanted);
    }

    public String queue() {
        return kind + ":" + id;
    }
}
