package org.signalbox.ra.api.path;

/** Which final outcomes the sender wants to hear of, and where. */
public record ReportRequest(Destination to, boolean onSuccess, boolean onFailure) {
    public static ReportRequest always(Destination to) {
        return new ReportRequest(to, true, true);
    }

    public boolean covers(Outcome outcome) {
        return outcome.state() == Outcome.State.DELIVERED ? onSuccess : onFailure;
    }
}
