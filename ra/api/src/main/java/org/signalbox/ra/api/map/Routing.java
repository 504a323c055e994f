package org.signalbox.ra.api.map;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.signalbox.sms.GlobalTitle;
import org.signalbox.sms.Imsi;

/** The answer of an HLR or HSS: who the subscriber is, and which nodes serve them. */
public record Routing(
        Imsi imsi,
        ServingNode node,
        @Nullable ServingNode additional,
        @Nullable ServingNode third) {
    public Routing(Imsi imsi, ServingNode node, @Nullable ServingNode additional) {
        this(imsi, node, additional, null);
    }

    /** Takes the first three of one or more nodes. */
    public static Routing of(Imsi imsi, List<ServingNode> nodes) {
        return new Routing(
                imsi, nodes.get(0), nodes.size() > 1 ? nodes.get(1) : null, nodes.size() > 2 ? nodes.get(2) : null);
    }

    public List<ServingNode> nodes() {
        return additional == null && third == null
                ? List.of(node)
                : Stream.of(node, additional, third).filter(Objects::nonNull).toList();
    }

    /** Returns what is left to try after the first node, if anything. */
    public @Nullable Routing rest() {
        List<ServingNode> nodes = nodes();
        return nodes.size() == 1 ? null : of(imsi, nodes.subList(1, nodes.size()));
    }

    /** Puts nodes of these kinds first, in this order. The others follow as they were. */
    public Routing preferring(List<NodeKind> kinds) {
        if (kinds.isEmpty()) {
            return this;
        }
        return of(
                imsi,
                nodes().stream()
                        .sorted(Comparator.comparingInt(
                                each -> kinds.contains(each.kind()) ? kinds.indexOf(each.kind()) : kinds.size()))
                        .toList());
    }

    /** What a serving node is. */
    public enum NodeKind {
        MSC,
        SGSN,
        MME
    }

    /**
     * An MSC, an SGSN or an MME.
     *
     * @param title its number. An MME has one for MT messages, by which an interworking function reaches it over MAP
     * @param diameter where it takes SGd: always for an MME, and for an SGSN that has Gdd
     */
    public record ServingNode(
            GlobalTitle title, boolean sgsn, @Nullable DiameterAddress diameter) {
        public ServingNode(GlobalTitle title, boolean sgsn) {
            this(title, sgsn, null);
        }

        public static ServingNode mme(GlobalTitle number, DiameterAddress address) {
            return new ServingNode(number, false, address);
        }

        public NodeKind kind() {
            if (sgsn) {
                return NodeKind.SGSN;
            }
            return diameter == null ? NodeKind.MSC : NodeKind.MME;
        }

        public SccpParty party() {
            return SccpParty.of(title, sgsn ? SccpParty.SGSN : SccpParty.MSC);
        }
    }
}
