package org.signalbox.tools.trace.story;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.signalbox.sms.text.UserData;
import org.signalbox.sms.tpdu.Deliver;
import org.signalbox.sms.tpdu.StatusReport;
import org.signalbox.sms.tpdu.Submit;
import org.signalbox.sms.tpdu.Tpdu;
import org.signalbox.tools.trace.capture.Frame;
import org.signalbox.tools.trace.dialog.Action;
import org.signalbox.tools.trace.dialog.Dialog;
import org.signalbox.tools.trace.dialog.Numbers;
import org.signalbox.tools.trace.dialog.Step;
import org.signalbox.tools.trace.story.Clues.Topic;
import org.signalbox.tools.trace.tcap.Component;
import org.signalbox.tools.trace.tcap.MapNames;
import org.signalbox.tools.trace.tcap.Values;
import org.signalbox.tools.trace.wire.Bytes;
import org.signalbox.tools.trace.wire.Packet;

/**
 * Decides which dialogs belong to one short message. MAP carries no message id, so the evidence is the user data, which
 * a centre passes on unchanged, the numbers, and the IMSI that SRI-SM returned.
 */
final class Linker {
    private static final long LOOKUP_LIFE = 60 * Frame.SECOND;
    private final Clues clues = new Clues();
    private final BiConsumer<Plot, Plot> merge;

    /** An open dialog. */
    static final class Chapter {
        final Dialog dialog;
        final Plot plot = new Plot();
        private String number = "";
        private String imsi = "";
        private @Nullable Clue question;
        private @Nullable Clue message;
        private long now;

        Chapter(Dialog dialog) {
            this.dialog = dialog;
        }
    }

    Linker(BiConsumer<Plot, Plot> merge) {
        this.merge = merge;
    }

    void stepped(Chapter chapter, Step step, Packet packet) {
        chapter.now = step.time();
        identify(chapter, step.values());
        for (Action action : step.actions()) {
            if (action.isInvoke()) {
                identify(chapter, action.values());
                invoked(chapter, action, packet);
            } else if (action.type() == Component.Type.RESULT) {
                succeeded(chapter, action);
            }
        }
    }

    /** A lookup that failed leads to no MT, so it goes to the message that has waited longest. */
    void closed(Chapter chapter) {
        Clue question = chapter.question;
        if (question != null && !question.succeeded) {
            String key = Numbers.key(question.recipient);
            Predicate<Clue> same = clue -> clue.isFor(question.recipient) && clue != question;
            join(
                    chapter,
                    clues.oldest(Topic.WAITING, key, chapter.now, same.and(clue -> !clue.used))
                            .or(() -> clues.latest(Topic.ATTEMPT, key, chapter.now, same)
                                    .filter(clue -> !clue.succeeded && clue.from.equals(question.from))));
            clues.add(Topic.ATTEMPT, key, question);
        }
        if (question != null) {
            question.used = true;
        }
    }

    private void identify(Chapter chapter, Values values) {
        String imsi = values.get(Values.IMSI);
        String number = values.get(Values.MSISDN);
        if (number != null) {
            chapter.number = number;
        }
        if (imsi != null) {
            chapter.imsi = imsi;
            if (number == null) {
                clues.latest(Topic.ROUTE, imsi, chapter.now, clue -> true).ifPresent(route -> {
                    chapter.number = route.recipient;
                    chapter.dialog.belongsTo(route.recipient);
                });
            }
        }
    }

    private void invoked(Chapter chapter, Action action, Packet packet) {
        Tpdu tpdu = action.values().tpdu();
        switch (action.code()) {
            case MapNames.SRI_FOR_SM -> asked(chapter, packet);
            case MapNames.FORWARD_SM, MapNames.MT_FORWARD_SM -> {
                chapter.message = null;
                if (tpdu instanceof Submit submit) {
                    submitted(chapter, submit);
                } else if (!action.values().isTowardsCentre()) {
                    forwarded(chapter, tpdu);
                }
            }
            case MapNames.REPORT_SM_DELIVERY_STATUS -> join(chapter, lastAttempt(chapter));
            case MapNames.ALERT_SERVICE_CENTRE,
                    MapNames.ALERT_WITHOUT_RESULT,
                    MapNames.READY_FOR_SM,
                    MapNames.NOTE_SUBSCRIBER_PRESENT ->
                join(chapter, lastAttempt(chapter).filter(clue -> !clue.succeeded));
            default -> {}
        }
    }

    private Optional<Clue> lastAttempt(Chapter chapter) {
        return clues.latest(
                Topic.ATTEMPT, Numbers.key(chapter.number), chapter.now, clue -> clue.isFor(chapter.number));
    }

    private void succeeded(Chapter chapter, Action action) {
        String imsi = action.values().get(Values.IMSI);
        if (action.code() == MapNames.SRI_FOR_SM && imsi != null && chapter.question != null) {
            chapter.question.succeeded = true;
            clues.add(Topic.ROUTE, imsi, clue(chapter, chapter.question.recipient));
        } else if (chapter.message != null) {
            chapter.message.succeeded = true;
        }
    }

    /** A router that holds one SRI-SM open while it asks the HLR itself is working on the same message. */
    private void asked(Chapter chapter, Packet packet) {
        Clue question = clue(chapter, chapter.number);
        question.hop = packet.dpc();
        String key = Numbers.key(chapter.number);
        join(
                chapter,
                clues.latest(
                        Topic.QUESTION,
                        key,
                        chapter.now,
                        outer -> outer.isFor(chapter.number)
                                && (outer.from.equals(question.from)
                                        ? outer.used && !outer.succeeded
                                        : !outer.used && outer.hop == packet.opc())));
        clues.add(Topic.QUESTION, key, question);
        chapter.question = question;
    }

    private void submitted(Chapter chapter, Submit submit) {
        String recipient = submit.destination().value();
        String content = content(chapter.number, submit.userData());
        String key = Numbers.key(recipient);
        Clue message = clue(chapter, recipient);
        message.submitted = true;
        // The same again is a second try if the first failed, and a relay if it leaves where the first arrived.
        join(
                chapter,
                clues.oldest(
                                Topic.MESSAGE,
                                content + key,
                                chapter.now,
                                earlier -> earlier.submitted
                                        && !earlier.used
                                        && earlier.isFor(recipient)
                                        && (earlier.from.equals(message.from)
                                                ? !earlier.succeeded && earlier.plot.root().open == 0
                                                : earlier.to.equals(message.from)))
                        .map(Linker::use));
        parts(chapter, "MO " + message.from + " " + chapter.number + " " + recipient, submit.userData());
        clues.add(Topic.MESSAGE, content + key, message);
        clues.add(Topic.CONTENT, content, message);
        clues.add(Topic.WAITING, key, message);
        if (submit.statusReportRequest()) {
            clues.add(Topic.REPORT, key + " " + Numbers.key(chapter.number) + " " + submit.reference(), message);
        }
        chapter.message = message;
    }

    private void forwarded(Chapter chapter, @Nullable Tpdu tpdu) {
        Clue message = clue(chapter, chapter.number);
        message.imsi = chapter.imsi;
        if (chapter.dialog.steps().stream()
                        .filter(step -> step.forward() && !step.actions().isEmpty())
                        .count()
                <= 1) {
            Predicate<Clue> fresh = route -> !route.used && chapter.now - route.time <= LOOKUP_LIFE;
            join(
                    chapter,
                    clues.latest(
                                    Topic.ROUTE,
                                    chapter.imsi,
                                    chapter.now,
                                    fresh.and(route -> route.from.equals(message.from)))
                            .or(() -> clues.latest(Topic.ROUTE, chapter.imsi, chapter.now, fresh))
                            .map(Linker::use));
        }
        if (tpdu instanceof Deliver deliver) {
            delivering(chapter, deliver, message);
        } else if (tpdu instanceof StatusReport report) {
            String recipient = report.recipient().value();
            join(
                    chapter,
                    clues.latest(
                            Topic.REPORT,
                            Numbers.key(recipient) + " " + Numbers.key(chapter.number) + " " + report.reference(),
                            chapter.now,
                            clue -> clue.isFor(recipient)));
        }
        if (!chapter.number.isEmpty()) {
            clues.add(Topic.ATTEMPT, Numbers.key(chapter.number), message);
        }
        chapter.message = message;
    }

    private void delivering(Chapter chapter, Deliver deliver, Clue message) {
        String content = content(deliver.originator().value(), deliver.userData());
        String key = content + (chapter.number.isEmpty() ? chapter.imsi : Numbers.key(chapter.number));
        // It follows a submission, repeats a failed attempt, or is the second leg of home routing.
        Predicate<Clue> leadsHere = earlier ->
                !earlier.used && (earlier.submitted || !earlier.imsi.equals(chapter.imsi) || !earlier.succeeded);
        // With another recipient it was forwarded, but only if it leaves where it arrived: bulk messages are equal too.
        Predicate<Clue> passedOn = earlier ->
                !earlier.used && (earlier.to.equals(message.from) || (earlier.submitted && chapter.number.isEmpty()));
        join(
                chapter,
                clues.oldest(
                                Topic.MESSAGE,
                                key,
                                chapter.now,
                                leadsHere.and(earlier -> chapter.number.isEmpty() || earlier.isFor(chapter.number)))
                        .or(() -> clues.oldest(Topic.CONTENT, content, chapter.now, passedOn))
                        .map(Linker::use));
        parts(chapter, "MT " + chapter.imsi + " " + deliver.originator().value(), deliver.userData());
        clues.add(Topic.MESSAGE, key, message);
        clues.add(Topic.CONTENT, content, message);
    }

    /** A part that was seen before starts a new message, since references are soon used again. */
    private void parts(Chapter chapter, String parties, UserData data) {
        data.concatenation().ifPresent(part -> {
            String key = parties + " " + part.reference() + "/" + part.total();
            Optional<Clue> whole = clues.latest(Topic.PARTS, key, chapter.now, clue -> true)
                    .filter(clue ->
                            !requireNonNull(clue.parts).get(part.index()) || clue.plot.root() == chapter.plot.root());
            join(chapter, whole);
            Clue clue = whole.orElseGet(() -> {
                Clue first = clue(chapter, "");
                first.parts = new BitSet();
                clues.add(Topic.PARTS, key, first);
                return first;
            });
            requireNonNull(clue.parts).set(part.index());
        });
    }

    private static String content(String sender, UserData data) {
        return Numbers.key(sender) + " "
                + Long.toHexString(Bytes.of(data.octets().toArray(), "").hash(data.length())) + " ";
    }

    private static Clue clue(Chapter chapter, String recipient) {
        Clue clue = new Clue(chapter.plot, chapter.now, recipient);
        clue.from = chapter.dialog.initiator().label();
        clue.to = chapter.dialog.responder().label();
        return clue;
    }

    private static Clue use(Clue clue) {
        clue.used = true;
        return clue;
    }

    private void join(Chapter chapter, Optional<Clue> earlier) {
        earlier.ifPresent(clue -> merge.accept(clue.plot, chapter.plot));
    }
}
