package org.signalbox.sbb.aliases;

/** The subscriber can have no further alias now. */
final class NoAliasLeftException extends RuntimeException {
    NoAliasLeftException() {
        super("every alias is in use or resting", null, false, false);
    }
}
