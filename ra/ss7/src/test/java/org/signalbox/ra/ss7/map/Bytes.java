package org.signalbox.ra.ss7.map;

import static org.assertj.core.api.Assertions.assertThat;

/** Writes TCAP and MAP as hexadecimal, with none of the product's code. */
final class Bytes {
    static final String CENTRE_HEX = "919919000000f1";
    static final String NUMBER_HEX = "919919010001f2";
    static final String IMSI_HEX = "00019119010001f2";
    static final String MO_FIELDS =
            tlv("84", CENTRE_HEX) + tlv("82", NUMBER_HEX) + tlv("04", Samples.SUBMIT.toString());
    static final String MO_ARGUMENT = tlv("30", MO_FIELDS);
    static final String MT_FIELDS = tlv("80", IMSI_HEX) + tlv("84", CENTRE_HEX) + tlv("04", Samples.DELIVER.toString());
    static final String SRI_FIELDS = tlv("80", NUMBER_HEX) + "8101ff" + tlv("82", CENTRE_HEX);
    static final String SRI_RESULT = tlv("30", tlv("04", IMSI_HEX), tlv("a0", tlv("81", "919919000000f8")));
    static final String USSD_FIELDS =
            "04010f" + tlv("04", Samples.DIALLED.string().octets().toString());

    private Bytes() {}

    static String tlv(String tag, String... content) {
        String value = String.join("", content);
        int length = value.length() / 2;
        return tag + (length < 128 ? "%02x" : length < 256 ? "81%02x" : "82%04x").formatted(length) + value;
    }

    static String indefinite(String tag, String... content) {
        return tag + "80" + String.join("", content) + "0000";
    }

    static String contextName(int context, int version) {
        return tlv("a1", tlv("06", "0400000100%02x%02x".formatted(context, version)));
    }

    static String portion(String apdu) {
        return tlv("6b", tlv("28", tlv("06", "00118605010101"), tlv("a0", apdu)));
    }

    static String asking(int context, int version, String... openInfo) {
        String information = openInfo.length == 0
                ? ""
                : tlv("be", tlv("28", tlv("06", "04000001010101"), tlv("a0", tlv("a0", openInfo))));
        return portion(tlv("60", "80020780", contextName(context, version), information));
    }

    static String accepting(int context, int version) {
        return portion(tlv("61", "80020780", contextName(context, version), "a203020100", "a305a103020100"));
    }

    static String refusing(int context, int suggested) {
        return portion(tlv("61", "80020780", contextName(context, suggested), "a203020101", "a305a103020102"));
    }

    static String invoke(int id, int code, String argument) {
        return tlv("a1", "0201%02x0201%02x".formatted(id & 0xFF, code), argument);
    }

    static String result(int id, int code, String value) {
        return tlv("a2", "0201%02x".formatted(id & 0xFF), tlv("30", "0201%02x".formatted(code), value));
    }

    static String emptyResult(int id) {
        return "a2030201%02x".formatted(id & 0xFF);
    }

    static String begin(String id, String portion, String... components) {
        return tlv("62", tlv("48", id), portion, components(components));
    }

    static String proceed(String theirs, String portion, String... components) {
        return tlv("65", "4804000000aa", tlv("49", theirs), portion, components(components));
    }

    static String end(String theirs, String portion, String... components) {
        return tlv("64", tlv("49", theirs), portion, components(components));
    }

    static String providerAbort(String theirs, int cause) {
        return tlv("67", tlv("49", theirs), "4a01%02x".formatted(cause));
    }

    /** Returns the originating transaction id of a message from the node. */
    static String idOf(String message) {
        assertThat(message).matches("6[25](81|82..)?..4804.*");
        return message.replaceFirst("^6[25](?:81|82..)?..4804(.{8}).*", "$1");
    }

    private static String components(String... components) {
        return components.length == 0 ? "" : tlv("6c", components);
    }
}
