package org.signalbox.tools.e2e.relay;

class RelayMtIT extends RelayScenarios {
    @Override
    String mode() {
        return "mt";
    }
}
