package org.signalbox.ra.sip;

import gov.nist.javax.sip.header.Contact;
import gov.nist.javax.sip.header.ExtensionHeaderImpl;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
import java.util.concurrent.ThreadLocalRandom;
import javax.sip.message.Request;
import org.signalbox.ra.api.sip.SipAnswer;

/** Writes final responses, with the headers that each status calls for (RFC 3261 8.2). */
final class Responses {
    private Responses() {}

    static SIPResponse to(SIPRequest request, SipAnswer answer) {
        int status = answer.status();
        SIPResponse response =
                status == 433 ? request.createResponse(status, "Anonymity Disallowed") : request.createResponse(status);
        if (response.getToTag() == null) {
            response.setToTag(tag());
        }
        if (!answer.why().isEmpty()) {
            add(response, "Warning", "399 signalbox \"" + answer.why().replaceAll("[^ -~]|[\"\\\\]", "?") + "\"");
        }
        if (answer.contact() != null) {
            add(response, "Contact", "<" + answer.contact() + ">");
        }
        boolean options = request.getMethod().equals(Request.OPTIONS);
        if (status == 405 || options) {
            add(response, "Allow", "MESSAGE, REGISTER, INVITE, ACK, CANCEL, OPTIONS");
        }
        if (status == 415 || options) {
            add(response, "Accept", Bodies.TEXT + ", " + Bodies.SMS);
        }
        if (status == 420) {
            add(response, "Unsupported", String.join(", ", RequestReader.values(request, "Require")));
        }
        if (status == 503) {
            add(response, "Retry-After", "1");
        }
        if (status == 200 && request.getMethod().equals(Request.REGISTER)) {
            addBinding(request, response);
        }
        return response;
    }

    static String tag() {
        return Long.toHexString(ThreadLocalRandom.current().nextLong());
    }

    private static void addBinding(SIPRequest request, SIPResponse response) {
        Contact contact = request.getContactHeader();
        if (contact != null && !RequestReader.lease(request).isZero()) {
            add(
                    response,
                    "Contact",
                    "<" + contact.getAddress().getURI() + ">;expires="
                            + RequestReader.lease(request).toSeconds());
        }
    }

    private static void add(SIPResponse response, String name, String value) {
        ExtensionHeaderImpl header = new ExtensionHeaderImpl(name);
        header.setValue(value);
        response.addHeader(header);
    }
}
