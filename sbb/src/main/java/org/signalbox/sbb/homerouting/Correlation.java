package org.signalbox.sbb.homerouting;

import java.time.Instant;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.signalbox.ra.api.map.Routing;
import org.signalbox.sms.Address;
import org.signalbox.sms.GlobalTitle;
import org.signalbox.sms.Imsi;

/**
 * What a correlation IMSI stands for.
 *
 * @param routing the HLR's answer, if there was one
 * @param askedBy the calling title of the question
 * @param serviceCentre the centre that the question named
 */
public record Correlation(
        Address recipient,
        @Nullable Routing routing,
        String askedBy,
        GlobalTitle serviceCentre,
        Instant made,
        Instant expires) {
    private static final String SEPARATOR = "|";
    private static final int FIELDS = 10;

    /** Reads what {@link #toString} writes. */
    public static Correlation parse(String text) {
        Iterator<String> fields = List.of(text.split("\\|", FIELDS)).iterator();
        Instant made = Instant.ofEpochMilli(Long.parseLong(fields.next()));
        Instant expires = made.plusMillis(Long.parseLong(fields.next()));
        String askedBy = fields.next();
        GlobalTitle serviceCentre = new GlobalTitle(fields.next());
        String imsi = fields.next();
        Routing.ServingNode node = node(fields.next());
        Routing.ServingNode additional = node(fields.next());
        Address recipient =
                new Address(Integer.parseInt(fields.next()), Integer.parseInt(fields.next()), fields.next());
        return new Correlation(
                recipient,
                node == null ? null : new Routing(new Imsi(imsi), node, additional),
                askedBy,
                serviceCentre,
                made,
                expires);
    }

    /** Gives the form that the cluster keeps. It is a third of the size of JSON, and there may be a million of them. */
    @Override
    public String toString() {
        return String.join(
                SEPARATOR,
                Long.toString(made.toEpochMilli()),
                Long.toString(expires.toEpochMilli() - made.toEpochMilli()),
                askedBy,
                serviceCentre.digits(),
                routing == null ? "" : routing.imsi().digits(),
                text(routing == null ? null : routing.node()),
                text(routing == null ? null : routing.additional()),
                Integer.toString(recipient.type()),
                Integer.toString(recipient.plan()),
                recipient.value());
    }

    private static String text(Routing.@Nullable ServingNode node) {
        return node == null ? "" : (node.sgsn() ? "S" : "M") + node.title().digits();
    }

    private static Routing.@Nullable ServingNode node(String text) {
        return text.isEmpty()
                ? null
                : new Routing.ServingNode(new GlobalTitle(text.substring(1)), text.startsWith("S"));
    }

    Correlation until(Instant end) {
        return new Correlation(recipient, routing, askedBy, serviceCentre, made, end);
    }
}
