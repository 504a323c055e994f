package org.signalbox.tools.trace;

import static org.signalbox.tools.trace.Traffic.CENTRE;
import static org.signalbox.tools.trace.Traffic.HLR;
import static org.signalbox.tools.trace.Traffic.MSC;
import static org.signalbox.tools.trace.Traffic.NOON;
import static org.signalbox.tools.trace.Traffic.begin;
import static org.signalbox.tools.trace.Traffic.context;
import static org.signalbox.tools.trace.Traffic.delivery;
import static org.signalbox.tools.trace.Traffic.end;
import static org.signalbox.tools.trace.Traffic.error;
import static org.signalbox.tools.trace.Traffic.imsiOf;
import static org.signalbox.tools.trace.Traffic.question;
import static org.signalbox.tools.trace.Traffic.result;
import static org.signalbox.tools.trace.Traffic.routing;
import static org.signalbox.tools.trace.Traffic.submission;
import static org.signalbox.tools.trace.Traffic.text;
import static org.signalbox.tools.trace.Traffic.to;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.signalbox.sms.text.UserData;
import org.signalbox.sms.tpdu.Deliver;
import org.signalbox.sms.tpdu.Submit;

/** Writes the benchmark's capture: whole deliveries between many subscribers, 500 at a time, one in 20 failing. */
public final class BenchmarkCapture {
    private static final int AT_ONCE = 500;

    private BenchmarkCapture() {}

    /** Takes the file's name and the number of frames, which is rounded up to whole rounds of 3,000. */
    public static void main(String[] arguments) throws IOException {
        Traffic traffic = new Traffic();
        try (OutputStream out = Files.newOutputStream(Path.of(arguments[0]))) {
            for (int first = 0; first * 6L < Long.parseLong(arguments[1]); first += AT_ONCE) {
                for (int stage = 0; stage < 6; stage++) {
                    for (int message = first; message < first + AT_ONCE; message++) {
                        write(traffic, stage, message);
                    }
                }
                out.write(traffic.take());
            }
        }
    }

    private static void write(Traffic traffic, int stage, int message) {
        String sender = String.valueOf(99_911_000_000L + message * 7L % 1_000_000);
        String recipient = String.valueOf(99_911_000_000L + (message * 13L + 1) % 1_000_000);
        UserData data = text("Message " + message + " of the benchmark, of an ordinary length");
        int id = message * 3 + stage / 2;
        switch (stage) {
            case 0 ->
                traffic.send(
                        MSC,
                        CENTRE,
                        begin(id, context(21, 3), submission(sender, Submit.of(message & 0xFF, to(recipient), data))));
            case 1 -> traffic.send(CENTRE, MSC, end(id, result(1)));
            case 2 -> traffic.send(CENTRE, HLR, begin(id, context(20, 3), question(recipient)));
            case 3 -> traffic.send(HLR, CENTRE, end(id, routing(imsiOf(recipient), MSC)));
            case 4 ->
                traffic.send(
                        CENTRE,
                        MSC,
                        begin(
                                id,
                                context(25, 3),
                                delivery(1, 44, imsiOf(recipient), Deliver.of(to(sender), NOON, data))));
            default -> traffic.send(MSC, CENTRE, end(id, message % 20 == 0 ? error(1, 6) : result(1)));
        }
    }
}
