package org.signalbox.du;

import java.time.Instant;
import java.util.concurrent.CompletionException;
import org.signalbox.ra.api.adaptor.StartException;
import org.signalbox.ra.api.node.Stages;
import org.signalbox.ra.api.state.Documents;
import org.signalbox.ra.api.state.Kind;
import org.signalbox.ra.api.state.Provisioned;
import org.signalbox.ra.api.state.Store;

/** Stores each kind's initial entries once for a database, so that one which an operator deletes stays deleted. */
final class InitialData {
    private static final Kind<Instant> STORED = Kind.of("node.initial-data", Instant.class);

    private InitialData() {}

    static void store(NodeContext context) throws StartException {
        for (Provisioned<?> provisioned : context.all(Provisioned.class)) {
            try {
                context.first(Store.class)
                        .write(tx -> store(
                                tx.documents(), provisioned, context.clock().instant()))
                        .toCompletableFuture()
                        .join();
            } catch (CompletionException e) {
                throw new StartException(
                        "The initial " + provisioned.kind().name() + " cannot be stored: "
                                + Stages.cause(e).getMessage(),
                        e);
            }
        }
    }

    private static <T extends Record> boolean store(Documents documents, Provisioned<T> provisioned, Instant now) {
        String name = provisioned.kind().name();
        boolean first = documents.get(STORED, name).isEmpty();
        if (first) {
            provisioned.initial().forEach(entry -> provisioned.save(documents, entry));
            documents.put(STORED, name, now);
        }
        return first;
    }
}
