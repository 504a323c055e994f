package org.signalbox.sbb.centre.mobile;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Clock;
import java.time.Instant;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CompletionStage;
import java.util.function.Predicate;
import org.signalbox.ra.api.path.Destination;
import org.signalbox.ra.api.path.Ledger;
import org.signalbox.ra.api.path.Message;
import org.signalbox.ra.api.path.Origin;
import org.signalbox.ra.api.path.Outcome;
import org.signalbox.ra.api.path.Payload;
import org.signalbox.ra.api.path.ReportRequest;
import org.signalbox.ra.api.state.Queued;
import org.signalbox.sbb.centre.path.Centre;
import org.signalbox.sbb.common.MtTpdus;
import org.signalbox.sms.Address;
import org.signalbox.sms.Msisdn;
import org.signalbox.sms.tpdu.Command;
import org.signalbox.sms.tpdu.FailureCause;

/** SMS-COMMAND (TS 23.040 9.2.3.19). A handset can reach only the messages that it sent itself. */
final class Commands {
    /** TP-MR has 256 values, so a handset cannot name an older message. */
    static final int REFERENCES = 256;

    private final Centre centre;
    private final Clock clock;

    Commands(Centre centre, Clock clock) {
        this.centre = centre;
        this.clock = clock;
    }

    static boolean isNamedBy(Message message, int reference, Address recipient) {
        return message.origin().kind().equals(Origin.MOBILE)
                && message.payload() instanceof Payload.Sms
                && message.reference() == reference
                && message.recipient().equals(recipient);
    }
    /** Gives the TP-FCS of a command that fails. */
    CompletionStage<OptionalInt> run(Msisdn sender, Command command) {
        if (command.type() > Command.ENABLE_REPORT) {
            return completedFuture(OptionalInt.of(FailureCause.COMMAND_UNSUPPORTED));
        }
        Address recipient = centre.numbering().normalise(command.destination());
        Predicate<Message> named = message -> message.origin().account().equals(sender.digits())
                && isNamedBy(message, command.messageNumber(), recipient);
        return centre.inLedger(ledger -> {
            Optional<Message> held = ledger.queues().sentBy(sender.digits(), REFERENCES).stream()
                    .map(Queued::message)
                    .filter(named)
                    .findFirst();
            if (held.isPresent()
                    && command.type() == Command.DELETE
                    && ledger.isHandedOver(held.get().id())) {
                return OptionalInt.of(FailureCause.COMMAND_CANNOT_BE_ACTIONED);
            }
            if (held.isPresent()) {
                Outcome outcome = apply(ledger, sender, command, held.get());
                answer(ledger, sender, command, held.get().submitted(), clock.instant(), outcome);
            } else if (command.type() == Command.ENQUIRE) {
                ledger.history().search(sender.digits(), null, REFERENCES).stream()
                        .filter(settled -> named.test(settled.message()))
                        .findFirst()
                        .ifPresentOrElse(
                                settled -> answer(
                                        ledger,
                                        sender,
                                        command,
                                        settled.message().submitted(),
                                        settled.done(),
                                        settled.outcome()),
                                () -> answer(
                                        ledger,
                                        sender,
                                        command,
                                        clock.instant(),
                                        clock.instant(),
                                        new Outcome(Outcome.State.UNDELIVERABLE, MtTpdus.NO_SUCH_MESSAGE)));
            } else {
                return OptionalInt.of(FailureCause.COMMAND_CANNOT_BE_ACTIONED);
            }
            return OptionalInt.empty();
        });
    }

    private static Outcome apply(Ledger ledger, Msisdn sender, Command command, Message held) {
        Outcome outcome =
                new Outcome(command.type() == Command.DELETE ? Outcome.State.CANCELLED : Outcome.State.PENDING, "");
        switch (command.type()) {
            case Command.DELETE -> ledger.settle(held.id(), outcome);
            case Command.CANCEL_REPORT -> ledger.update(held.withReport(null));
            case Command.ENABLE_REPORT ->
                ledger.update(held.withReport(ReportRequest.always(Destination.mobile(sender))));
            default -> {}
        }
        return outcome;
    }

    private void answer(
            Ledger ledger, Msisdn sender, Command command, Instant submitted, Instant done, Outcome outcome) {
        if (command.type() == Command.ENQUIRE || command.statusReportRequest()) {
            // The answer to an enquiry names the message that was asked about (TS 23.040 9.2.3.6).
            int reference = command.type() == Command.ENQUIRE ? command.messageNumber() : command.reference();
            Payload report = new Payload.Report(centre.newId(), reference, submitted, done, outcome, true);
            Message message = centre.draft(
                    new Origin(Origin.MOBILE, sender.digits()), command.destination(), Address.of(sender), report);
            ledger.enqueue(message.withSender(command.destination()).withDestination(Destination.mobile(sender)));
        }
    }
}
