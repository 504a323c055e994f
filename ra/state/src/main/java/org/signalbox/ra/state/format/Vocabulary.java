package org.signalbox.ra.state.format;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The words that nearly every message has, which format 2 stores as one byte each. */
final class Vocabulary {
    static final int TEXT = 0;
    static final int DIGITS = 1;
    private static final int FIRST_WORD = 2;

    /** The last is the empty word. A word's place is stored, so any change to this list needs a new version of the format. */
    private static final List<String> WORDS = List.of("""
            mobile application upstream service smpp http ucp sip relay presence device operator guard \
            DELIVERED EXPIRED UNDELIVERABLE REJECTED delivered handed-over absent-subscriber memory-full timeout \
            map diameter gsup hlr hss msc sgsn mme SRI-SM MT-ForwardSM ReportSM-DeliveryStatus SRR TFR RDR MT-forwardSM \
            centre.dialled centre.priority billing.charge-on smpp.data-coding smpp.esm-class http.reference\s""".split(" ", -1));

    private static final Map<String, Integer> CODES =
            IntStream.range(0, WORDS.size()).boxed().collect(Collectors.toMap(WORDS::get, index -> FIRST_WORD + index));
    private static final int MOST_DIGITS = 18;

    private Vocabulary() {}

    static int codeOf(String word) {
        Integer code = CODES.get(word);
        if (code != null) {
            return code;
        }
        for (int i = 0; i < word.length(); i++) {
            if (i == MOST_DIGITS || word.charAt(i) < '0' || word.charAt(i) > '9') {
                return TEXT;
            }
        }
        return DIGITS;
    }

    static String wordOf(int code) {
        if (code < FIRST_WORD || code - FIRST_WORD >= WORDS.size()) {
            throw new IllegalStateException("no word is stored as " + code);
        }
        return WORDS.get(code - FIRST_WORD);
    }
}
