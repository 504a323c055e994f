package org.signalbox.ra.api.adaptor;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;

/** The node cannot start. The message tells the operator why and what to do, and is shown without a stack trace. */
public final class StartException extends Exception {
    public StartException(String message) {
        super(message);
    }

    public StartException(String message, Throwable cause) {
        super(message, cause);
    }

    /** Adds the reason in words, since the JDK's message for the commonest faults of a folder is only its path. */
    public static StartException ofFolder(String what, IOException cause) {
        String reason = cause.getMessage();
        if (cause instanceof AccessDeniedException) {
            reason = "this user has no permission";
        } else if (cause instanceof FileAlreadyExistsException || cause instanceof NotDirectoryException) {
            reason = "a file has that name";
        } else if (cause instanceof NoSuchFileException) {
            reason = "it does not exist";
        } else if (cause instanceof FileSystemException fault && fault.getReason() != null) {
            reason = fault.getReason();
        }
        return new StartException(what + ": " + reason, cause);
    }
}
