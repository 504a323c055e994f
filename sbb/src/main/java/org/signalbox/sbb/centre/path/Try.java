package org.signalbox.sbb.centre.path;

import java.util.List;
import org.signalbox.ra.api.path.Attempt;
import org.signalbox.ra.api.path.Delivery;
import org.signalbox.ra.api.state.Queued;

/** What came of offering one message to its legs. */
record Try(Queued entry, List<Attempt> attempts, Delivery delivery) {}
