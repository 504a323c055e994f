package org.signalbox.sms.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class UssdPartTest {
    private static final String LEAD = "#PB*";

    @Test
    void anyStringComesBackFromPartsThatEachFit() {
        Random random = new Random(7);
        for (int length = 1; length < 700; length += 13) {
            String whole = random.ints(length, 0, 8)
                    .mapToObj(i -> "@_~*#a1€".substring(i, i + 1))
                    .collect(Collectors.joining());
            List<String> strings = UssdPart.split(whole, LEAD, 999);
            assertThat(strings)
                    .allMatch(
                            string -> UssdString.of(string).text().orElseThrow().equals(string));
            UssdPart soFar = null;
            for (String string : strings.size() > 1 ? strings : List.<String>of()) {
                soFar = UssdPart.read(string, LEAD).orElseThrow().after(soFar).orElseThrow();
            }
            assertThat(soFar == null ? strings.get(0) : soFar.text()).isEqualTo(whole);
        }
    }

    @Test
    void aPartFollowsOnlyItsOwnPredecessor() {
        UssdPart first = new UssdPart(1, 1, 3, "a");
        assertThat(new UssdPart(2, 2, 3, "b").after(first)).isEmpty();
        assertThat(new UssdPart(1, 3, 3, "c").after(first)).isEmpty();
        assertThat(new UssdPart(1, 2, 3, "b").after(null)).isEmpty();
        assertThat(UssdPart.read("#PB*1*3*2*x#", LEAD)).isEmpty();
        assertThatThrownBy(() -> UssdPart.split("x".repeat(4000), LEAD, 1)).hasMessageContaining("more than 20");
    }
}
