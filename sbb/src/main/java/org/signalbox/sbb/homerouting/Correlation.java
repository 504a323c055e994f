package org.signalbox.sbb.homerouting;

import java.time.Instant;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.signalbox.ra.api.map.DiameterAddress;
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
        List<Routing.ServingNode> nodes = Stream.of((fields.next() + "," + fields.next()).split(","))
                .filter(node -> !node.isEmpty())
                .map(Correlation::node)
                .toList();
        Address recipient =
                new Address(Integer.parseInt(fields.next()), Integer.parseInt(fields.next()), fields.next());
        return new Correlation(
                recipient,
                nodes.isEmpty() ? null : Routing.of(new Imsi(imsi), nodes),
                askedBy,
                serviceCentre,
                made,
                expires);
    }

    /** Gives the form that the cluster keeps. It is a third of the size of JSON, and there may be a million of them. */
    @Override
    public String toString() {
        StringBuilder text = new StringBuilder(120)
                .append(made.toEpochMilli())
                .append(SEPARATOR)
                .append(expires.toEpochMilli() - made.toEpochMilli())
                .append(SEPARATOR)
                .append(askedBy)
                .append(SEPARATOR)
                .append(serviceCentre.digits())
                .append(SEPARATOR);
        if (routing == null) {
            text.append(SEPARATOR).append(SEPARATOR);
        } else {
            text.append(routing.imsi().digits())
                    .append(SEPARATOR)
                    .append(text(routing.node()))
                    .append(SEPARATOR);
            List<Routing.ServingNode> nodes = routing.nodes();
            for (int i = 1; i < nodes.size(); i++) {
                text.append(i == 1 ? "" : ",").append(text(nodes.get(i)));
            }
        }
        return text.append(SEPARATOR)
                .append(recipient.type())
                .append(SEPARATOR)
                .append(recipient.plan())
                .append(SEPARATOR)
                .append(recipient.value())
                .toString();
    }

    private static String text(Routing.ServingNode node) {
        DiameterAddress address = node.diameter();
        return (node.sgsn() ? "S" : "M")
                + node.title().digits()
                + (address == null ? "" : " " + address.host() + " " + address.realm());
    }

    private static Routing.ServingNode node(String text) {
        String[] words = text.split(" ", -1);
        return new Routing.ServingNode(
                new GlobalTitle(words[0].substring(1)),
                text.startsWith("S"),
                words.length == 1 ? null : new DiameterAddress(words[1], words[2]));
    }

    Correlation until(Instant end) {
        return new Correlation(recipient, routing, askedBy, serviceCentre, made, end);
    }
}
