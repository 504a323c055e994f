package org.signalbox.ra.sip;

import gov.nist.core.CommonLoggerLog4j;
import org.apache.log4j.Logger;

/** Sends the stack's log to the logger {@code gov.nist}. Its own default would open files. The stack makes it by name. */
public final class StackLog extends CommonLoggerLog4j {
    public StackLog() {
        super(Logger.getLogger("gov.nist"));
    }
}
