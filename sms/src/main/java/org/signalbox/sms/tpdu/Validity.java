package org.signalbox.sms.tpdu;

import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.Optional;
import java.util.stream.IntStream;
import org.signalbox.sms.Octets;

/** TP-VPF and TP-VP (9.2.3.12), kept as they were sent. */
public record Validity(int format, Octets field) {
    public static final Validity NONE = new Validity(0, Octets.EMPTY);
    private static final int ENHANCED = 1;
    private static final int RELATIVE = 2;
    private static final int ABSOLUTE = 3;
    private static final int LONG_FIELD = 7;

    /** Returns the shortest relative period that is no shorter than the one given, or else the longest there is. */
    public static Validity relative(Duration period) {
        int code = IntStream.range(0, 255)
                .filter(c -> period(c).compareTo(period) >= 0)
                .findFirst()
                .orElse(255);
        return new Validity(RELATIVE, new TpduWriter().octet(code).toOctets());
    }

    public static Validity absolute(OffsetDateTime end) {
        return new Validity(ABSOLUTE, new TpduWriter().time(end).toOctets());
    }
    /** Returns an enhanced period of 1 to 255 seconds. */
    public static Validity seconds(int seconds, boolean singleShot) {
        return new Validity(
                ENHANCED, Octets.of(new byte[] {(byte) (singleShot ? 0x42 : 0x02), (byte) seconds, 0, 0, 0, 0, 0}));
    }

    static Validity read(int format, TpduReader in) throws TpduException {
        return format == 0 ? NONE : new Validity(format, in.octets(format == RELATIVE ? 1 : LONG_FIELD, "TP-VP"));
    }
    /** Tells whether the sender wants one attempt only. */
    public boolean isSingleShot() {
        return format == ENHANCED && (field.get(0) & 0x40) != 0;
    }
    /** Returns when a message that was received at this time stops being valid, if the sender said. */
    public Optional<Instant> end(Instant received) throws TpduException {
        TpduReader in = new TpduReader(field, FailureCause.VALIDITY_NOT_SUPPORTED);
        return switch (format) {
            case RELATIVE -> Optional.of(received.plus(period(in.octet("TP-VP"))));
            case ABSOLUTE -> Optional.of(in.time("TP-VP").toInstant());
            case ENHANCED -> enhanced(in).map(received::plus);
            default -> Optional.empty();
        };
    }

    private static Optional<Duration> enhanced(TpduReader in) throws TpduException {
        int indicator = in.octet("TP-VP");
        int extension = indicator;
        while ((extension & 0x80) != 0) {
            extension = in.octet("TP-VP");
        }
        return switch (indicator & 7) {
            case 0 -> Optional.empty();
            case 1 -> Optional.of(period(in.octet("TP-VP")));
            case 2 -> {
                int seconds = in.octet("TP-VP");
                if (seconds == 0) {
                    throw new TpduException(FailureCause.VALIDITY_NOT_SUPPORTED, "a TP-VP of 0 seconds is reserved");
                }
                yield Optional.of(Duration.ofSeconds(seconds));
            }
            case 3 ->
                Optional.of(Duration.ofHours(in.decimal("TP-VP"))
                        .plusMinutes(in.decimal("TP-VP"))
                        .plusSeconds(in.decimal("TP-VP")));
            default ->
                throw new TpduException(
                        FailureCause.VALIDITY_NOT_SUPPORTED, "the enhanced TP-VP has a reserved format");
        };
    }

    private static Duration period(int code) {
        if (code <= 143) {
            return Duration.ofMinutes((code + 1) * 5L);
        }
        if (code <= 167) {
            return Duration.ofHours(12).plusMinutes((code - 143) * 30L);
        }
        return Duration.ofDays(code <= 196 ? code - 166L : (code - 192) * 7L);
    }
}
