package org.signalbox.tools.sim;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.signalbox.ra.api.settings.Endpoint;

/**
 * How the simulator is linked to the nodes.
 *
 * @param stp where the STP listens
 * @param nodeLinks where each ASP of the node's application server connects from
 * @param partnerLink where the partner node connects from, if there is one
 * @param outside set if the STP is somebody else's, and the simulator is an ASP behind it
 */
public record Topology(
        boolean sctp,
        Endpoint stp,
        List<Endpoint> nodeLinks,
        @Nullable Endpoint partnerLink,
        @Nullable Outside outside) {
    public Topology {
        nodeLinks = List.copyOf(nodeLinks);
        if (outside == null && nodeLinks.isEmpty()) {
            throw new IllegalArgumentException("expected the address of at least one ASP");
        }
        if (outside != null && partnerLink != null) {
            throw new IllegalArgumentException("a partner node needs the simulator's own STP");
        }
        if (Set.copyOf(nodeLinks).size() < nodeLinks.size()
                || (partnerLink != null && nodeLinks.contains(partnerLink))) {
            throw new IllegalArgumentException("expected a different address for each ASP");
        }
    }

    /** The simulator is the STP, over TCP. The links are one load-shared AS: of several nodes, or of one. */
    public static Topology of(Endpoint stp, Endpoint... nodeLinks) {
        return new Topology(false, stp, List.of(nodeLinks), null, null);
    }

    /** The simulator is an ASP with point code 200 behind an outside STP, over SCTP. */
    public static Topology behind(Endpoint stp, Endpoint local, int routingContext) {
        return new Topology(true, stp, List.of(), null, new Outside(local, routingContext));
    }

    /** Adds the partner's centre: point code 300, routing context 1. */
    public Topology withPartner(Endpoint link) {
        return new Topology(sctp, stp, nodeLinks, link, outside);
    }

    public Topology overSctp(boolean sctp) {
        return new Topology(sctp, stp, nodeLinks, partnerLink, outside);
    }

    /** The simulator's end of its link to an outside STP. */
    public record Outside(Endpoint local, int routingContext) {}
}
