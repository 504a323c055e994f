package org.signalbox.ra.api.path;

/** Changes that commit together with a step of the path. The rules of {@code Store.write} apply. */
public interface Work {
    Work NONE = ledger -> {};

    void run(Ledger ledger);

    default Work then(Work next) {
        // Most steps have no work, and the writer would follow a chain of them for each message.
        if (NONE.equals(next)) {
            return this;
        }
        if (NONE.equals(this)) {
            return next;
        }
        return ledger -> {
            run(ledger);
            next.run(ledger);
        };
    }
}
