package org.signalbox.ra.api.sip;

import org.signalbox.sms.Octets;

/** What a MESSAGE carries. */
public sealed interface SipBody {
    /** {@code text/plain}. */
    record Text(String text) implements SipBody {
        @Override
        public String toString() {
            return "Text[" + text.length() + " characters]";
        }
    }

    /** {@code application/vnd.3gpp.sms}: one message of the relay layer (TS 24.341). */
    record Sms(Octets rpdu) implements SipBody {
        @Override
        public String toString() {
            return "Sms[" + rpdu.size() + " octets]";
        }
    }
}
