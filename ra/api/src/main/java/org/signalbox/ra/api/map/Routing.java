package org.signalbox.ra.api.map;

import org.jspecify.annotations.Nullable;
import org.signalbox.sms.GlobalTitle;
import org.signalbox.sms.Imsi;

/** The HLR's answer: who the subscriber is, and which nodes serve them. */
public record Routing(Imsi imsi, ServingNode node, @Nullable ServingNode additional) {
    /** An MSC or an SGSN. */
    public record ServingNode(GlobalTitle title, boolean sgsn) {
        public SccpParty party() {
            return SccpParty.of(title, sgsn ? SccpParty.SGSN : SccpParty.MSC);
        }
    }
}
