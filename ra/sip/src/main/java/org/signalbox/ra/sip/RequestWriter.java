package org.signalbox.ra.sip;

import gov.nist.javax.sip.address.AddressFactoryImpl;
import gov.nist.javax.sip.header.ExtensionHeaderImpl;
import gov.nist.javax.sip.header.HeaderFactoryImpl;
import gov.nist.javax.sip.message.SIPRequest;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.text.ParseException;
import java.util.Locale;
import javax.sip.header.HeaderFactory;
import javax.sip.message.Request;
import org.jspecify.annotations.Nullable;
import org.signalbox.ra.api.settings.Endpoint;
import org.signalbox.ra.api.sip.SipBody;
import org.signalbox.ra.api.sip.SipClient;
import org.signalbox.sms.Address;

/** Writes MESSAGE requests (RFC 3428, and TS 24.341 5.3.3 for those that carry an SMS). */
final class RequestWriter {
    private final SipSettings settings;
    private final HeaderFactory headers = new HeaderFactoryImpl();

    RequestWriter(SipSettings settings) {
        this.settings = settings;
    }

    SIPRequest write(SipClient.Outgoing message, Endpoint proxy, SipSettings.Transport transport)
            throws ParseException {
        SIPRequest request = new SIPRequest();
        request.setMethod(Request.MESSAGE);
        request.setRequestURI(new AddressFactoryImpl().createURI(message.target()));
        String from = "<" + identity(message.from()) + ">";
        add(
                request,
                "Via",
                "SIP/2.0/" + transport + " " + settings.listen() + ";rport;branch=z9hG4bK" + Responses.tag());
        add(
                request,
                "Route",
                "<sip:" + proxy + ";lr;transport=" + transport.name().toLowerCase(Locale.ROOT) + ">");
        add(request, "Max-Forwards", "70");
        add(request, "From", from + ";tag=" + Responses.tag());
        add(request, "To", "<" + message.to() + ">");
        add(request, "Call-ID", message.callId());
        add(request, "CSeq", "1 MESSAGE");
        add(request, "P-Asserted-Identity", from);
        if (message.inReplyTo() != null) {
            add(request, "In-Reply-To", message.inReplyTo());
        }
        if (message.body() instanceof SipBody.Sms) {
            add(request, "Request-Disposition", message.inReplyTo() == null ? "no-fork" : "fork");
            ExtensionHeaderImpl feature = new ExtensionHeaderImpl("Accept-Contact");
            feature.setValue("*;+g.3gpp.smsip;require;explicit");
            request.addHeader(feature);
        }
        Bodies.write(message.body(), request);
        return request;
    }

    private String identity(@Nullable Address sender) {
        if (sender == null) {
            return "sip:" + settings.domain();
        }
        return sender.msisdn().isPresent()
                ? "sip:" + sender + "@" + settings.domain() + ";user=phone"
                : "sip:"
                        + URLEncoder.encode(
                                        sender.value().isEmpty() ? "unknown" : sender.value(), StandardCharsets.UTF_8)
                                .replace("+", "%20")
                        + "@" + settings.domain();
    }

    private void add(SIPRequest request, String name, String value) throws ParseException {
        request.addHeader(headers.createHeader(name, value));
    }
}
