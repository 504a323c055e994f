package org.signalbox.sbb.admin;

import java.security.SecureRandom;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicLong;
import org.signalbox.ra.api.admin.AuditRecord;
import org.signalbox.ra.api.http.Audit;
import org.signalbox.ra.api.http.Caller;
import org.signalbox.ra.api.http.HttpRoutes;
import org.signalbox.ra.api.http.Route;
import org.signalbox.ra.api.state.Documents;
import org.signalbox.ra.api.state.Kind;
import org.signalbox.ra.api.state.Store;

/** Keeps audit records as documents whose keys put the newest first. */
final class AuditTrail implements Audit {
    static final Kind<AuditRecord> KIND = Kind.of("audit", AuditRecord.class);

    private final Store store;
    private final Clock clock;
    private final Duration retention;
    private final AtomicLong lastMicros = new AtomicLong();
    /** Tells apart what two nodes write in the same microsecond. */
    private final String writer = HexFormat.of().toHexDigits(new SecureRandom().nextInt());

    AuditTrail(Store store, Clock clock, Duration retention) {
        this.store = store;
        this.clock = clock;
        this.retention = retention;
    }

    @Override
    public void record(Documents documents, Caller caller, String action, String subject) {
        Instant now = clock.instant().truncatedTo(ChronoUnit.MILLIS);
        long micros = lastMicros.updateAndGet(last -> Math.max(last + 1, now.toEpochMilli() * 1000));
        documents.put(
                KIND,
                HexFormat.of().toHexDigits(Long.MAX_VALUE - micros) + writer,
                new AuditRecord(now, caller.name(), caller.role(), action, subject),
                null,
                now.plus(retention));
    }

    @Override
    public CompletionStage<?> record(Caller caller, String action, String subject) {
        return store.write(transaction -> {
            record(transaction.documents(), caller, action, subject);
            return true;
        });
    }

    void addTo(HttpRoutes routes) {
        routes.add(
                Route.get("/v1/audit", "List audit records, the newest first").returnsPage(AuditRecord.class),
                request -> EntryRoutes.page(store, KIND, "", request));
    }
}
