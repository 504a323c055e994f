package org.signalbox.tools.lab;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/** Free ports above the kernel's ephemeral range, where no outgoing connection takes one between choice and use. */
final class FreePorts {
    private static final int FIRST = 61_000;
    private static final int COUNT = 4500;
    private static final AtomicInteger NEXT =
            new AtomicInteger(ThreadLocalRandom.current().nextInt(COUNT));

    private FreePorts() {}

    static int next() {
        return IntStream.range(0, COUNT)
                .map(tried -> FIRST + NEXT.getAndIncrement() % COUNT)
                .filter(FreePorts::isFree)
                .findFirst()
                .orElseThrow(() -> new IllegalStateException("no port from " + FIRST + " is free"));
    }

    static boolean isFreeForUdp(int port) {
        try (DatagramSocket socket = new DatagramSocket(port, InetAddress.getLoopbackAddress())) {
            return socket.isBound();
        } catch (IOException taken) {
            return false;
        }
    }

    static boolean isFree(int port) {
        try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress());
                DatagramSocket datagrams = new DatagramSocket(port, InetAddress.getLoopbackAddress())) {
            return socket.isBound() && datagrams.isBound();
        } catch (IOException taken) {
            return false;
        }
    }
}
