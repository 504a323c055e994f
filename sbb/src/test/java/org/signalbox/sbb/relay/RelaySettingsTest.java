package org.signalbox.sbb.relay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.signalbox.ra.api.binding.Binder;
import org.signalbox.ra.api.binding.PlainValue;

class RelaySettingsTest {
    private static RelaySettings bind(Map<String, Object> partners) {
        return Binder.SETTINGS.bind(RelaySettings.class, new PlainValue(Map.of("partners", partners)), "");
    }

    @Test
    void ipModeNeedsOneBind() {
        assertThatThrownBy(() -> bind(Map.of("a", Map.of("address", "1", "mode", "ip"))))
                .hasMessageContaining("either upstream or account");
        assertThatThrownBy(() -> bind(Map.of("a", Map.of("address", "1", "account", "a"))))
                .hasMessageContaining("expected ip");
    }

    @Test
    void anAddressNamesOnePartner() {
        assertThatThrownBy(() -> bind(Map.of("a", Map.of("address", "1"), "b", Map.of("address", "1"))))
                .hasMessageContaining("no other partner");
    }

    @Test
    void aNameCannotBreakAQueuesName() {
        assertThatThrownBy(() -> bind(Map.of("a:b", Map.of("address", "1")))).hasMessageContaining("expected a name");
    }

    @Test
    void aPartnerInIpModeIsNotBelievedOverSs7() {
        RelaySettings settings = bind(Map.of(
                "a",
                Map.of("address", "1", "mode", "ip", "account", "a"),
                "b",
                Map.of("address", "2", "calling-titles", List.of("3x"))));
        assertThat(settings.find(partner -> partner.callsFrom("1"))).isEmpty();
        assertThat(settings.find(partner -> partner.callsFrom("31"))).contains("b");
    }
}
