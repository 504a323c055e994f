package org.signalbox.sms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NumberingPlanTest {
    private final NumberingPlan plan =
            new NumberingPlan("999", "0", "00", 6, List.of(NumberPattern.parse("99911xxxxxx")));

    @ParameterizedTest
    @CsvSource({
        "1, 99911000002, +99911000002",
        "0, 011000002, +99911000002",
        "2, 11000002, +99911000002",
        "2, 011000002, +99911000002",
        "0, 0099931000002, +99931000002",
        "1, 0099931000002, +99931000002",
        "0, 11000002, +99911000002",
        "0, 99931000002, +99931000002",
        "0, 5000, 5000",
        "2, 5000, 5000",
        "0, 0012, 0012",
        "0, 31000002, 31000002",
        "0, *100#, *100#",
        "0, 00999110000020000000, 00999110000020000000"
    })
    void normalisesWhatIsBeyondDoubt(int type, String dialled, String expected) {
        assertThat(plan.normalise(new Address(type, 1, dialled))).hasToString(expected);
    }

    @ParameterizedTest
    @CsvSource({
        "99911xxxxxx, 99911000002, true",
        "99911xxxxxx, 9991100000, false",
        "99911xxxxxx, 999110000021, false",
        "99911*, 99911, true",
        "99911*, 99912, false",
        "*, '', true",
        "9x, 9#, false"
    })
    void patternsMatchWholeNumbers(String pattern, String digits, boolean expected) {
        assertThat(NumberPattern.parse(pattern).matches(digits)).isEqualTo(expected);
    }

    @Test
    void aNameIsNeverANumber() {
        assertThat(plan.normalise(Address.name("011000002"))).isEqualTo(Address.name("011000002"));
        assertThatThrownBy(() -> Address.parse("Twelve chars")).hasMessageContaining("11 characters");
        assertThatThrownBy(() -> Address.parse("Привет")).hasMessageContaining("GSM alphabet");
    }

    @Test
    void idsSortByTimeAndPrintAsSixteenDigits() {
        MessageId early = MessageId.of(Instant.parse("2026-01-01T00:00:00Z"), 63, 65_535);
        assertThat(early.value())
                .isLessThan(MessageId.of(Instant.parse("2026-01-01T00:00:00.001Z"), 0, 0)
                        .value());
        assertThat(MessageId.parse(early.toString())).isEqualTo(early);
    }

    @Test
    void controlCharactersAreShownAsEscapes() {
        assertThat(Printable.of("a\033[2J\n\u202eé😀")).isEqualTo("a\\u001b[2J\\n\\u202eé😀");
    }
}
