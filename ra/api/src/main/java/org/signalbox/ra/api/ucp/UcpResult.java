package org.signalbox.ra.api.ucp;

/** How an operation that the node sent ended. */
public sealed interface UcpResult {
    UcpResult ACCEPTED = new Accepted();
    UcpResult UNANSWERED = new Unanswered();
    UcpResult NOT_SENT = new NotSent();

    /** A positive result. */
    record Accepted() implements UcpResult {}

    /** A negative result, with its error code. */
    record Rejected(int code) implements UcpResult {
        /** Tells whether the peer found fault with the message itself, so that sending it again cannot help. */
        public boolean isPermanent() {
            return UcpError.isPermanent(code);
        }
    }

    /** It was sent and no result came, so the peer may or may not have it. */
    record Unanswered() implements UcpResult {}

    /** There is no session, or no room in its window. */
    record NotSent() implements UcpResult {}
}
