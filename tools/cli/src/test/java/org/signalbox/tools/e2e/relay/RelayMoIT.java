package org.signalbox.tools.e2e.relay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.signalbox.tools.e2e.relay.Centres.awaitOutcomes;
import static org.signalbox.tools.e2e.relay.Centres.reconfigure;

import java.io.IOException;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.signalbox.tools.sim.Handset;

class RelayMoIT extends RelayScenarios {
    @Override
    String mode() {
        return "mo";
    }

    @Test
    @Order(LAST)
    void aRefusalEndsTheMessageUnlessThePartnerIsSetToFallBack() throws IOException {
        reconfigure(centres.partner, "services: {relay: {partners: {partner: {address: 99910000099}}}}");
        Handset bob = theirs();
        send(ours(), bob, "Refused");
        awaitOutcomes(centres.home, bob, "undeliverable relay-refused");

        reconfigure(centres.home, "services: {relay: {partners: {partner: {fall-back: true}}}}");
        Handset ann = ours();
        send(ann, bob, "The ordinary way");
        assertThat(statusOf(ann)).isZero();
        assertThat(bob.texts()).containsExactly("The ordinary way");
    }
}
