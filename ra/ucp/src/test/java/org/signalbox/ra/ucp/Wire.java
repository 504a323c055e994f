package org.signalbox.ra.ucp;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import org.signalbox.ra.api.settings.Secret;
import org.signalbox.ra.api.ucp.UcpResult;

/** A UCP peer that a test drives by hand. */
final class Wire implements AutoCloseable {
    private final Socket socket;

    Wire(Socket socket) throws IOException {
        this.socket = socket;
        socket.setSoTimeout(30_000);
    }

    static Wire to(int port) throws IOException {
        return new Wire(new Socket(InetAddress.getLoopbackAddress(), port));
    }

    static Wire loggedIn(int port) throws Exception {
        Wire wire = to(port);
        assertThat(wire.ask(Operations.login("5000", new Secret("labpass")))).isEqualTo(UcpResult.ACCEPTED);
        return wire;
    }

    void writeRaw(String text) throws IOException {
        socket.getOutputStream().write(text.getBytes(StandardCharsets.ISO_8859_1));
    }

    void write(Frame frame) throws IOException {
        writeRaw("\2" + frame.text() + "\3");
    }

    UcpResult ask(Frame operation) throws Exception {
        write(operation);
        return read().outcome();
    }

    /** Returns the next frame, or null at the end of the connection. */
    Frame read() throws Exception {
        StringBuilder text = new StringBuilder();
        for (int c = socket.getInputStream().read();
                c != 3;
                c = socket.getInputStream().read()) {
            if (c < 0) {
                return null;
            }
            text.append((char) c);
        }
        return Frame.parse(text.substring(1));
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
