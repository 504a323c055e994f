package org.signalbox.ra.state.db;

import java.time.Instant;
import org.signalbox.ra.api.state.Transaction;

/** The tables, for one transaction. */
record SqlTransaction(SqlDocuments documents, SqlQueues queues, SqlHistory history, Shards shards)
        implements Transaction {
    SqlTransaction(Sql sql, long run, Instant now) {
        this(new SqlDocuments(sql, now), new SqlQueues(sql, run), new SqlHistory(sql), new Shards(sql, run));
    }
}
