package org.signalbox.tools.lab;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;

/** Free ports above the kernel's ephemeral range, where no outgoing connection takes one between choice and use. */
final class FreePorts {
    private static final int FIRST = 61_000;
    private static final int COUNT = 4500;
    private static final AtomicInteger NEXT =
            new AtomicInteger(ThreadLocalRandom.current().nextInt(COUNT));

    private FreePorts() {}

    static int next() {
        for (int tried = 0; tried < COUNT; tried++) {
            try (ServerSocket socket =
                    new ServerSocket(FIRST + NEXT.getAndIncrement() % COUNT, 1, InetAddress.getLoopbackAddress())) {
                return socket.getLocalPort();
            } catch (IOException taken) {
                continue;
            }
        }
        throw new IllegalStateException("no port from " + FIRST + " is free");
    }
}
