package org.signalbox.tools.e2e.relay;

class RelayMoIT extends RelayScenarios {
    @Override
    String mode() {
        return "mo";
    }
}
