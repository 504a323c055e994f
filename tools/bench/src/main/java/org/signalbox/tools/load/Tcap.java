package org.signalbox.tools.load;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.signalbox.ra.ss7.map.Ber;

/** Writes the few TCAP messages that the generator sends (Q.773). */
final class Tcap {
    static final int BEGIN = 0x62;
    static final int END = 0x64;
    static final int CONTINUE = 0x65;
    static final int ORIGIN = 0x48;
    static final int DESTINATION = 0x49;
    static final int DIALOG = 0x6B;
    static final int COMPONENTS = 0x6C;
    static final int INVOKE = 0xA1;
    static final int RESULT = 0xA2;
    static final int ERROR = 0xA3;

    private static final Ber DIALOG_SYNTAX = Ber.of(Ber.OID, HexFormat.of().parseHex("00118605010101"));
    private static final Ber VERSION = Ber.of(0x80, new byte[] {7, (byte) 0x80});
    private static final Ber ACCEPTED = Ber.of(0xA2, small(0));
    private static final Ber NO_DIAGNOSTIC = Ber.of(0xA3, Ber.of(0xA1, small(0)));

    private Tcap() {}

    /** Returns the dialog portion that proposes one of MAP's application contexts. */
    static Ber proposal(int context, int version) {
        Ber name = Ber.of(Ber.OID, new byte[] {4, 0, 0, 1, 0, (byte) context, (byte) version});
        return dialog(Ber.of(0x60, VERSION, Ber.of(0xA1, name)));
    }

    static Ber begin(int id, Ber proposal, int operation, Ber argument) {
        return Ber.of(
                BEGIN, origin(id), proposal, Ber.of(COMPONENTS, Ber.of(INVOKE, small(1), small(operation), argument)));
    }

    /** Ends the peer's dialog, or continues it if {@code id} is not 0. */
    static Ber answer(Arrival question, Ber theirs, int id, List<Ber> components) {
        List<Ber> fields = new ArrayList<>(4);
        if (id != 0) {
            fields.add(origin(id));
        }
        fields.add(Ber.of(DESTINATION, theirs.content()));
        if (question.context() != null) {
            fields.add(dialog(Ber.of(0x61, VERSION, question.context(), ACCEPTED, NO_DIAGNOSTIC)));
        }
        if (!components.isEmpty()) {
            fields.add(Ber.of(COMPONENTS, components));
        }
        return Ber.of(id == 0 ? END : CONTINUE, fields);
    }

    static Ber error(Ber invokeId, int code) {
        return Ber.of(ERROR, invokeId, small(code));
    }

    private static Ber small(int value) {
        return Ber.of(Ber.INTEGER, new byte[] {(byte) value});
    }

    private static Ber origin(int id) {
        return Ber.of(ORIGIN, ByteBuffer.allocate(Integer.BYTES).putInt(id).array());
    }

    private static Ber dialog(Ber pdu) {
        return Ber.of(DIALOG, Ber.of(0x28, DIALOG_SYNTAX, Ber.of(0xA0, pdu)));
    }
}
