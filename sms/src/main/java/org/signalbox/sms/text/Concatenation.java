package org.signalbox.sms.text;

import java.util.List;
import java.util.Optional;
import org.signalbox.sms.Octets;

/** A part's place in a long message. Parts count from 1. */
public record Concatenation(int reference, int total, int index) {
    public HeaderElement toElement() {
        return reference > 0xFF
                ? new HeaderElement(
                        HeaderElement.CONCATENATION_16,
                        Octets.of(new byte[] {(byte) (reference >> 8), (byte) reference, (byte) total, (byte) index}))
                : new HeaderElement(
                        HeaderElement.CONCATENATION_8,
                        Octets.of(new byte[] {(byte) reference, (byte) total, (byte) index}));
    }
    /** Takes the last element, and ignores one with impossible numbers (TS 23.040 9.2.3.24.1). */
    static Optional<Concatenation> in(List<HeaderElement> header) {
        Concatenation found = null;
        for (HeaderElement element : header) {
            Octets value = element.value();
            if (element.id() == HeaderElement.CONCATENATION_8 && value.size() == 3) {
                found = new Concatenation(value.get(0), value.get(1), value.get(2));
            } else if (element.id() == HeaderElement.CONCATENATION_16 && value.size() == 4) {
                found = new Concatenation(value.get(0) << 8 | value.get(1), value.get(2), value.get(3));
            }
        }
        return Optional.ofNullable(found).filter(part -> part.index >= 1 && part.index <= part.total);
    }
}
