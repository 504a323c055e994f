package org.signalbox.ra.state.db;

import java.time.Instant;
import org.signalbox.ra.api.state.Transaction;

/** The tables, for one transaction. */
record SqlTransaction(SqlDocuments documents, SqlQueues queues, SqlHistory history, Shards shards)
        implements Transaction {
    SqlTransaction(Sql sql, long run, Instant now) {
        this(sql, run, now, new Shards(sql, run));
    }

    private SqlTransaction(Sql sql, long run, Instant now, Shards shards) {
        this(new SqlDocuments(sql, now), new SqlQueues(sql, run, shards, now), new SqlHistory(sql), shards);
    }
}
