package org.signalbox.ra.state.db;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.signalbox.ra.api.state.StoreException;

/**
 * Runs many jobs in one transaction, so that they share one sync. A savepoint for each job would slow them all, so
 * savepoints are used only to run again a batch in which a job failed after it had written.
 */
final class GroupCommit {
    private final Sql sql;
    private final Supplier<SqlTransaction> transactions;
    private int recordsInEra;

    GroupCommit(Sql sql, Supplier<SqlTransaction> transactions) {
        this.sql = sql;
        this.transactions = transactions;
    }

    /** Commits the batch, and returns the cache keys that it changed. Throws if the database as a whole fails. */
    Set<String> commit(List<Job<?>> batch) {
        Set<String> changed = new HashSet<>();
        sql.execute(sql.database().beginWrite());
        if (!runTogether(batch, changed)) {
            sql.execute("ROLLBACK");
            sql.execute(sql.database().beginWrite());
            batch.forEach(job -> runApart(job, changed));
        }
        sql.execute("COMMIT");
        return changed;
    }

    private boolean runTogether(List<Job<?>> batch, Set<String> changed) {
        SqlTransaction transaction = transactions.get();
        for (Job<?> job : batch) {
            long before = sql.changes();
            RuntimeException failure = job.run(transaction);
            if (failure != null && (failure instanceof StoreException || sql.changes() != before)) {
                return false;
            }
        }
        finish(transaction, changed);
        return true;
    }

    private void runApart(Job<?> job, Set<String> changed) {
        SqlTransaction transaction = transactions.get();
        sql.execute("SAVEPOINT job");
        if (job.run(transaction) == null) {
            finish(transaction, changed);
        } else {
            sql.execute("ROLLBACK TO job");
        }
        sql.execute("RELEASE job");
    }

    private void finish(SqlTransaction transaction, Set<String> changed) {
        transaction.queues().flush();
        recordsInEra += transaction.history().added();
        if (recordsInEra >= Eras.RECORDS_IN_EACH) {
            recordsInEra = 0;
            transaction.history().eras().begin();
        }
        changed.addAll(transaction.documents().changedCacheKeys());
    }
}
