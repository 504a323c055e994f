package org.signalbox.tools.sim;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import org.signalbox.ra.api.map.Ack;

/** A code of 8 digits that a phone was sent, with the address that it came from and goes back to. */
public record PairingCode(String digits, String from) {
    private static final Pattern CODE = Pattern.compile("(?<!\\d)\\d{8}(?!\\d)");

    /** Waits until the phone has had a code, and returns the newest. */
    public static PairingCode awaitOn(Handset phone) {
        Waits.until(() -> newest(phone).isPresent(), Waits.PATIENCE, () -> phone + " has been sent no code");
        return newest(phone).orElseThrow();
    }

    public CompletableFuture<Answer<Ack>> returnFrom(Handset phone) {
        return phone.send(from, digits);
    }

    private static Optional<PairingCode> newest(Handset phone) {
        return phone.messages().stream()
                .flatMap(message -> CODE.matcher(message.text())
                        .results()
                        .map(code ->
                                new PairingCode(code.group(), message.from().toString())))
                .reduce((older, newer) -> newer);
    }
}
