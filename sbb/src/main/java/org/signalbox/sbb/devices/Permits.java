package org.signalbox.sbb.devices;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.signalbox.ra.api.path.Delivery;
import org.signalbox.ra.api.path.Destination;
import org.signalbox.ra.api.path.Guard;
import org.signalbox.ra.api.path.Message;
import org.signalbox.sbb.common.ScreeningHints;

/**
 * Ties a message to the pairing under which it was taken, and checks before each attempt that this very pairing still
 * stands. One that was removed and made again is another, so an unpairing ends every message that waits.
 */
final class Permits implements Guard {
    static final String ATTRIBUTE = "devices.pairing";
    static final Delivery NO_REGISTER = new Delivery.Failed("register-unavailable", Delivery.Handling.DEFER);
    private static final Delivery UNPAIRED = new Delivery.Failed("unpaired", Delivery.Handling.FAIL);

    private final Register register;

    Permits(Register register) {
        this.register = register;
    }

    /** Gives a message the device as its destination. */
    static Message toDevice(Message message, Register.Standing paired) {
        return permitted(message, paired)
                .withDestination(new Destination(
                        DeviceLeg.KIND, requireNonNull(paired.device()).code()));
    }

    /** Gives a message the partner as its destination. Forwarding would let somebody unpaired hear from the device. */
    static Message toPartner(Message message, Register.Standing paired) {
        Pairing pairing = requireNonNull(paired.pairing());
        return permitted(message, paired)
                .withAttribute(ScreeningHints.NO_FORWARDING, "true")
                .withDestination(
                        pairing.phone() == null
                                ? new Destination(EndpointLeg.KIND, pairing.key())
                                : Destination.mobile(pairing.phone()));
    }

    private static Message permitted(Message message, Register.Standing paired) {
        return message.withAttribute(ATTRIBUTE, requireNonNull(paired.pairing()).key() + "-" + paired.id());
    }

    /** The service's own legs need the register's answer anyway, and so make the check themselves. */
    @Override
    public CompletionStage<Delivery> check(Message message) {
        return message.destination().is(DeviceLeg.KIND) || message.destination().is(EndpointLeg.KIND)
                ? completedFuture(Delivery.PASS)
                : whilePaired(message, paired -> completedFuture(Delivery.PASS));
    }

    /** Makes the attempt only if the message's pairing stands. */
    CompletionStage<Delivery> whilePaired(
            Message message, Function<Register.Standing, CompletionStage<Delivery>> attempt) {
        String permit = message.attribute(ATTRIBUTE).orElse(null);
        if (permit == null) {
            return completedFuture(UNPAIRED);
        }
        String[] deviceNumberAndId = permit.split("-", 3);
        return register.lookUp(Register.Query.of(deviceNumberAndId[0], deviceNumberAndId[1]))
                .thenApply(Optional::of)
                .exceptionally(unavailable -> Optional.empty())
                .thenCompose(answer -> answer.map(
                                standing -> standing.paired() && deviceNumberAndId[2].equals(standing.id())
                                        ? attempt.apply(standing)
                                        : completedFuture(UNPAIRED))
                        .orElseGet(() -> completedFuture(NO_REGISTER)));
    }
}
