package org.signalbox.ra.state;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.signalbox.ra.api.adaptor.StartException;

/** Keeps two processes with one node number out of one data folder. The system frees it however the process ends. */
public final class NodeLock implements AutoCloseable {
    private final FileChannel channel;

    private NodeLock(FileChannel channel) {
        this.channel = channel;
    }

    public static NodeLock take(Path dataDir, int node) throws StartException {
        try {
            FileChannel channel =
                    FileChannel.open(file(dataDir, node), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            if (!tryLock(channel)) {
                channel.close();
                throw new StartException("Node " + node + " is running on " + dataDir
                        + " already. Stop it, or give this one another data folder.");
            }
            return new NodeLock(channel);
        } catch (IOException e) {
            throw StartException.ofFolder("The data folder " + dataDir + " cannot be written", e);
        }
    }

    public static boolean hasBeenTaken(Path dataDir, int node) {
        return Files.exists(file(dataDir, node));
    }

    private static Path file(Path dataDir, int node) {
        return dataDir.resolve("node-" + node + ".lock");
    }

    private static boolean tryLock(FileChannel channel) throws IOException {
        try {
            return channel.tryLock() != null;
        } catch (OverlappingFileLockException heldByThisProcess) {
            return false;
        }
    }

    @Override
    public void close() {
        try {
            channel.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
