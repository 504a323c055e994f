package org.signalbox.ra.api.state;

import java.time.Instant;
import java.util.List;
import org.signalbox.ra.api.path.Attempt;
import org.signalbox.ra.api.path.Message;

/**
 * A message that has no final outcome yet.
 *
 * @param due when its queue next needs attention on its account
 * @param failures how many attempts have counted against the retry schedule
 * @param attempts the latest attempts, the oldest first
 */
public record Queued(Message message, Instant due, int failures, List<Attempt> attempts) {}
