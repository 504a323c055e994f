package org.signalbox.tools.e2e;

import java.time.Duration;
import java.util.List;
import org.signalbox.tools.lab.Lab;
import org.signalbox.tools.lab.LabNode;

/** Traffic by each way in. */
final class MixedLanes {
    private static final Duration GAP = Duration.ofMillis(100);

    private MixedLanes() {}

    static void add(CheckedTraffic traffic, Lab lab, List<LabNode> nodes) {
        traffic.mobileLanes(18, GAP);
    }
}
