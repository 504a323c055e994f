package org.signalbox.sbb.portability;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.text.Normalizer;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.signalbox.testkit.TestKit;

class NetworksTest {
    private final PortabilitySettings settings = Fixtures.settings(Map.of(
            "unlisted-networks",
            "accept",
            "networks",
            Map.of("home", Map.of("codes", List.of("D001")), "north", Map.of("codes", List.of("D0")))));
    private final Networks networks = new Networks(() -> settings, TestKit.LAB.numbering());

    @ParameterizedTest
    @ValueSource(strings = {"ho", "H", "non", "d00", "N/A", "NULL", "NaN"})
    void aMissingOrCutNameTakesNoNumberAway(String cell) {
        assertThatThrownBy(() -> networks.named(cell)).hasMessageContaining("looks missing or cut short");
    }

    @Test
    void otherNamesAndListedBeginningsAreTaken() {
        assertThat(Stream.of("Homely", "D002", "d0", "D001").map(networks::named))
                .containsExactly("homely", "d002", "north", "home");
    }

    @Test
    void anAccentCountsTheSameHoweverItIsSaved() {
        assertThat(networks.named(Normalizer.normalize("Réseau", Normalizer.Form.NFD)))
                .isEqualTo("réseau");
    }
}
