package org.signalbox.sbb.centre.path;

import org.apache.logging.log4j.CloseableThreadContext;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.signalbox.sms.MessageId;

/** Logs what happens to a message, with its id as a field of its own. */
final class MessageLog {
    private static final Logger LOG = LogManager.getLogger(MessageLog.class);

    private MessageLog() {}

    static void note(MessageId id, String pattern, Object first, Object second) {
        if (LOG.isDebugEnabled()) {
            about(id, () -> LOG.debug(pattern, first, second));
        }
    }

    static void error(MessageId id, String what, Throwable failure) {
        about(id, () -> LOG.error(what, failure));
    }

    private static void about(MessageId id, Runnable logging) {
        CloseableThreadContext.Instance context = CloseableThreadContext.put("messageId", id.toString());
        try (context) {
            logging.run();
        }
    }
}
