package org.signalbox.ra.api.map;

import org.signalbox.sms.GlobalTitle;
import org.signalbox.sms.Imsi;
import org.signalbox.sms.Msisdn;

/** An SCCP address: an international global title and a subsystem. */
public record SccpParty(String digits, int subsystem, int translationType, Plan plan) {
    public static final int HLR = 6;
    public static final int VLR = 7;
    public static final int MSC = 8;
    public static final int GSM_SCF = 147;
    public static final int SGSN = 149;

    public static SccpParty of(GlobalTitle title, int subsystem) {
        return new SccpParty(title.digits(), subsystem, 0, Plan.E164);
    }

    public static SccpParty hlrOf(Msisdn subscriber) {
        return new SccpParty(subscriber.digits(), HLR, 0, Plan.E164);
    }

    public static SccpParty hlrOf(Imsi subscriber) {
        return new SccpParty(subscriber.digits(), HLR, 0, Plan.E212);
    }

    /** The numbering plan of the digits. A peer that routes on subsystem has no digits. */
    public enum Plan {
        E164,
        E212,
        E214,
        OTHER
    }
}
