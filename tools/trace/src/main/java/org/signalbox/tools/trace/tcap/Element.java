package org.signalbox.tools.trace.tcap;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What a tag means at one place in a parameter. A choice has no tag, and a group has no format. */
record Element(int tag, String name, @Nullable Function<Ber, String> format, boolean content, List<Element> inner) {
    private static final int CHOICE = -1;

    static Element of(int tag, String name, Function<Ber, String> format) {
        return new Element(tag, name, format, false, List.of());
    }
    /** An AddressString: one octet for the nature and plan, then digits. */
    static Element address(int tag, String name) {
        return of(tag, name, ber -> ber.value().from(1).digits(false));
    }

    static Element imsi(int tag) {
        return of(tag, Values.IMSI, ber -> ber.value().digits(false));
    }

    static Element msisdn(int tag) {
        return address(tag, Values.MSISDN);
    }

    static Element flag(int tag, String name) {
        return of(tag, name, ber -> "true");
    }

    static Element bool(int tag, String name) {
        return of(tag, name, ber -> String.valueOf(ber.value().u8(0) != 0));
    }

    static Element number(int tag, String name) {
        return of(tag, name, ber -> String.valueOf(ber.integer()));
    }

    static Element hex(int tag, String name) {
        return of(tag, name, ber -> ber.value().hex());
    }

    static Element content(int tag, String name) {
        return new Element(tag, name, ber -> ber.value().hex(), true, List.of());
    }

    static Element named(int tag, String name, String table) {
        Names names = new Names(table);
        return of(tag, name, ber -> names.of(ber.integer(), ""));
    }

    static Element group(int tag, Element... inner) {
        return new Element(tag, "", null, false, List.of(inner));
    }

    static Element choice(Element... alternatives) {
        return group(CHOICE, alternatives);
    }

    /** Returns this element, or the alternative of it, that has the tag. */
    @Nullable
    Element matching(int wanted) {
        if (tag != CHOICE) {
            return tag == wanted ? this : null;
        }
        for (Element alternative : inner) {
            if (alternative.tag == wanted) {
                return alternative;
            }
        }
        return null;
    }
}
