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
    // A sender chooses its own name. At our domain it would be asserted as the user of that name, who would get the
    // reply.
    private static final String NAMES_DOMAIN = "sender.invalid";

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
        // The stack's parser refuses Call-IDs that RFC 3261 25.1 allows, such as those with an IPv6 address.
        if (message.inReplyTo() != null && message.inReplyTo().matches("[!-~]+")) {
            addUnparsed(request, "In-Reply-To", message.inReplyTo());
        }
        if (message.body() instanceof SipBody.Sms) {
            add(request, "Request-Disposition", message.inReplyTo() == null ? "no-fork" : "fork");
            addUnparsed(request, "Accept-Contact", "*;+g.3gpp.smsip;require;explicit");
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
                        + "@" + (sender.isName() ? NAMES_DOMAIN : settings.domain());
    }

    private static void addUnparsed(SIPRequest request, String name, String value) {
        ExtensionHeaderImpl header = new ExtensionHeaderImpl(name);
        header.setValue(value);
        request.addHeader(header);
    }

    private void add(SIPRequest request, String name, String value) throws ParseException {
        request.addHeader(headers.createHeader(name, value));
    }
}
