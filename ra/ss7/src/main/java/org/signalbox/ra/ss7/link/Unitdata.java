package org.signalbox.ra.ss7.link;

import org.jspecify.annotations.Nullable;
import org.mobicents.protocols.ss7.sccp.parameter.ReturnCauseValue;
import org.mobicents.protocols.ss7.sccp.parameter.SccpAddress;

/**
 * A connectionless SCCP message.
 *
 * @param service whether it is a returned message: UDTS, XUDTS or LUDTS
 * @param classOrCause the protocol class octet, or the return cause of a returned message
 * @param hops the hop counter, or {@link #NO_HOPS} in UDT and UDTS
 */
@SuppressWarnings("ArrayRecordComponent") // Passed along at line rate and never compared.
record Unitdata(
        boolean service,
        int classOrCause,
        int hops,
        SccpAddress called,
        SccpAddress calling,
        byte[] data,
        @Nullable Segment segment) {
    static final int NO_HOPS = -1;
    static final int MOST_HOPS = 15;
    static final int RETURN_ON_ERROR = 0x80;

    /** The segmentation parameter (Q.713 section 3.17). */
    record Segment(boolean first, boolean inSequence, int remaining, int reference) {}

    boolean wantsReturn() {
        return !service && (classOrCause & RETURN_ON_ERROR) != 0;
    }

    Unitdata to(SccpAddress translated) {
        return new Unitdata(service, classOrCause, hops, translated, calling, data, segment);
    }

    Unitdata withHops(int left) {
        return new Unitdata(service, classOrCause, left, called, calling, data, segment);
    }

    /** Returns the message that carries this one back to its sender (Q.714 section 4.2). */
    Unitdata returned(ReturnCauseValue cause) {
        return new Unitdata(
                true,
                cause.getValue(),
                hops == NO_HOPS ? NO_HOPS : MOST_HOPS,
                /* called= */ calling,
                /* calling= */ called,
                data,
                segment);
    }
}
