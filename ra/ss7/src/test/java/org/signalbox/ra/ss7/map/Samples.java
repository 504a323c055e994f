package org.signalbox.ra.ss7.map;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import org.mobicents.protocols.ss7.map.api.primitives.IMSI;
import org.signalbox.ra.api.map.DeliveryStatus;
import org.signalbox.ra.api.map.MapError;
import org.signalbox.ra.api.map.MapOutcome;
import org.signalbox.ra.api.map.MapOutcome.Fault;
import org.signalbox.ra.api.map.MapRequest.Alert;
import org.signalbox.ra.api.map.MapRequest.MoForward;
import org.signalbox.ra.api.map.MapRequest.MtForward;
import org.signalbox.ra.api.map.MapRequest.ProcessUssd;
import org.signalbox.ra.api.map.MapRequest.ReportDeliveryStatus;
import org.signalbox.ra.api.map.MapRequest.SendRoutingInfo;
import org.signalbox.ra.api.map.MapRequest.UssdNotify;
import org.signalbox.ra.api.map.MapRequest.UssdRequest;
import org.signalbox.ra.api.map.Routing;
import org.signalbox.ra.api.map.Routing.ServingNode;
import org.signalbox.ra.api.map.SccpParty;
import org.signalbox.sms.Address;
import org.signalbox.sms.GlobalTitle;
import org.signalbox.sms.Imsi;
import org.signalbox.sms.Msisdn;
import org.signalbox.sms.Octets;
import org.signalbox.sms.text.UssdString;

/** Lab parties and requests. */
final class Samples {
    static final Duration PATIENCE = Duration.ofSeconds(60);
    static final GlobalTitle CENTRE = new GlobalTitle("99910000001");
    static final GlobalTitle MSC_TITLE = new GlobalTitle("99910000008");
    static final GlobalTitle SGSN_TITLE = new GlobalTitle("99910000009");
    static final Msisdn NUMBER = new Msisdn("99911000102");
    static final Imsi IMSI = new Imsi("001019911000102");
    static final SccpParty NODE = SccpParty.of(CENTRE, SccpParty.MSC);
    static final SccpParty MSC = SccpParty.of(MSC_TITLE, SccpParty.MSC);
    static final SccpParty HLR = SccpParty.hlrOf(NUMBER);
    static final Octets SUBMIT = Octets.parse("01000b919919010001f2000005e8329bfd06");
    static final Octets DELIVER = Octets.parse("040b919919010001f100006210100000000005e8329bfd06");

    static final MoForward MO = new MoForward(CENTRE, Address.of(NUMBER), null, SUBMIT);
    static final MtForward MT = new MtForward(IMSI, CENTRE, DELIVER, false);
    static final MtForward MT_WITH_MORE = new MtForward(IMSI, CENTRE, DELIVER, true);
    static final SendRoutingInfo SRI = new SendRoutingInfo(Address.of(NUMBER), CENTRE, true, false, null, null);
    static final ReportDeliveryStatus REPORT =
            new ReportDeliveryStatus(Address.of(NUMBER), CENTRE, DeliveryStatus.ABSENT, null, null);
    static final Alert ALERT = new Alert(Address.of(NUMBER), CENTRE, null);
    static final ProcessUssd DIALLED = new ProcessUssd(IMSI, NUMBER, UssdString.of("*141*1#"));
    static final UssdRequest QUESTION = new UssdRequest(IMSI, NUMBER, UssdString.of("Sure?"));
    static final UssdNotify NOTICE = new UssdNotify(IMSI, NUMBER, UssdString.of("Done"));
    static final Routing ROUTING = new Routing(IMSI, new ServingNode(MSC_TITLE, false), null);

    private Samples() {}

    static <T> T outcome(CompletionStage<T> stage) {
        return stage.toCompletableFuture()
                .orTimeout(PATIENCE.toSeconds(), TimeUnit.SECONDS)
                .join();
    }

    static <R> MapOutcome<R> failed(Fault fault) {
        return new MapOutcome.Failed<>(fault);
    }

    static <R> MapOutcome<R> error(int code) {
        return MapOutcome.refused(MapError.of(code));
    }

    static <T> T take(BlockingQueue<T> queue) {
        try {
            return requireNonNull(queue.poll(PATIENCE.toSeconds(), TimeUnit.SECONDS), "nothing came");
        } catch (InterruptedException e) {
            throw new AssertionError(e);
        }
    }
}
