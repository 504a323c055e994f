package org.signalbox.sbb.applications;

import java.math.BigInteger;
import org.signalbox.ra.api.smpp.Receipt;

/** How the id in the text of an upstream's receipt relates to the one in its submit_sm_resp. */
public enum ReceiptIds {
    SAME,
    /** The response is hexadecimal and the receipt decimal, as SMPP 3.3 had it. */
    HEX_TO_DECIMAL,
    DECIMAL_TO_HEX;

    /** Returns the key under which a response's id is kept. Numbers lose their case and leading zeros. */
    static String key(String responseId) {
        return responseId.matches("\\p{XDigit}+") ? new BigInteger(responseId, 16).toString(16) : responseId;
    }

    /** Returns the key that a receipt names. The TLV always repeats the response's id (5.3.2.12). */
    String key(Receipt receipt) {
        String id = receipt.id();
        if (receipt.idFromText() && this == HEX_TO_DECIMAL && id.matches("\\d+")) {
            return new BigInteger(id).toString(16);
        }
        if (receipt.idFromText() && this == DECIMAL_TO_HEX && id.matches("\\p{XDigit}+")) {
            return new BigInteger(id, 16).toString();
        }
        return key(id);
    }
}
