package org.signalbox.ra.api.smpp;

/** What data_coding 0, "the centre's default alphabet", means to one peer. */
public enum CodingZero {
    /** The GSM default alphabet, one septet in each octet. */
    GSM,
    LATIN1,
    ASCII
}
