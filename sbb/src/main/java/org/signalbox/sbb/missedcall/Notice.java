package org.signalbox.sbb.missedcall;

import java.util.List;

/** Up to four callers who have left the list for one message, and the count of calls that the list had no room for. */
public record Notice(List<MissedCall> calls, long more) {
    static final int CALLERS = 4;

    public Notice {
        calls = List.copyOf(calls);
    }
}
