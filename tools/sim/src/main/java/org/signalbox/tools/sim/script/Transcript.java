package org.signalbox.tools.sim.script;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.signalbox.sms.Printable;
import org.signalbox.sms.text.UssdString;
import org.signalbox.sms.tpdu.StatusReport;
import org.signalbox.tools.sim.Answer;
import org.signalbox.tools.sim.CallOutcome;
import org.signalbox.tools.sim.Handset;
import org.signalbox.tools.sim.SimulatorException;

/** What a session has shown: its output, the last answer, and which lines of each inbox an expectation has used. */
final class Transcript {
    private static final Set<CallOutcome.Kind> FAILED_CALLS = EnumSet.of(
            CallOutcome.Kind.ANSWERED,
            CallOutcome.Kind.RESET,
            CallOutcome.Kind.NO_LINK,
            CallOutcome.Kind.NO_CIRCUIT,
            CallOutcome.Kind.TIMEOUT);

    private final PrintWriter out;
    private final Map<Handset, List<String>> expected = new HashMap<>();
    private String lastAnswer = "";

    Transcript(PrintWriter out) {
        this.out = out;
    }

    /** Returns one line for each message, status report and USSD string. */
    static List<String> inboxOf(Handset who) {
        return Stream.of(
                        who.messages().stream()
                                .map(message -> "from " + who.phonebook().senderOf(message) + ": " + message.text()),
                        who.reports().stream().map(Transcript::describe),
                        who.ussd().stream().map(text -> "ussd: " + text))
                .flatMap(lines -> lines)
                .toList();
    }

    private static String describe(StatusReport report) {
        // TS 23.040 9.2.3.15 groups TP-ST by its upper bits.
        String meaning = switch (report.status() >> 5) {
            case 0 -> "delivered";
            case 1 -> "pending";
            default -> "failed";
        };
        return "report for " + report.recipient() + ": " + meaning + " (status " + report.status() + ")";
    }

    void print(String line) {
        out.println(Printable.of(line));
        out.flush();
    }

    void answer(Answer<?> answer) {
        answer(
                answer.isAccepted() && answer.value() instanceof UssdString ? answer.text() : answer.toString(),
                answer.isAccepted());
    }

    void answer(CallOutcome outcome) {
        answer(outcome.toString(), !FAILED_CALLS.contains(outcome.kind()));
    }

    void answer(String text, boolean good) {
        lastAnswer = text;
        if (!good) {
            throw new SimulatorException(text);
        }
        text.lines().forEach(this::print);
    }

    String lastAnswer() {
        return lastAnswer;
    }

    /** Returns the lines of the inbox that no expectation has used. */
    List<String> unexpected(Handset who) {
        List<String> lines = new ArrayList<>(inboxOf(who));
        expected.getOrDefault(who, List.of()).forEach(lines::remove);
        return lines;
    }

    /** Uses up the first unused line that holds the text. */
    boolean expect(Handset who, String text) {
        Optional<String> found =
                unexpected(who).stream().filter(line -> line.contains(text)).findFirst();
        found.ifPresent(line -> {
            expected.computeIfAbsent(who, key -> new ArrayList<>()).add(line);
            print(who + " has " + line);
        });
        return found.isPresent();
    }

    void forget(Handset who) {
        expected.remove(who);
    }
}
