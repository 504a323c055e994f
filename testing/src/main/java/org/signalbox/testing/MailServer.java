package org.signalbox.testing;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * aiosmtpd on loopback, with a certificate for 127.0.0.1. It refuses {@code nobody@} for good and {@code later@} for
 * now. With STARTTLS it demands that, and the login {@code signalbox} / {@code mailpass}.
 */
public final class MailServer implements AutoCloseable {
    private final Path folder;
    private final int port = Ports.free();
    private final Process process;

    /** Starts in the mode {@code starttls}, {@code implicit} or {@code none}, and keeps its files in the folder. */
    public MailServer(Path folder, String mode) throws IOException, InterruptedException {
        this.folder = Files.createDirectories(folder);
        // The launcher names the Python that has the module, which need not be the first on the path.
        String python = Files.readAllLines(Peers.program("aiosmtpd", "python3-aiosmtpd"))
                .get(0)
                .substring(2)
                .strip();
        Path log = folder.resolve("server.log");
        Process openssl = new ProcessBuilder(
                        Peers.program("openssl", "openssl").toString(),
                        "req",
                        "-x509",
                        "-newkey",
                        "ec",
                        "-pkeyopt",
                        "ec_paramgen_curve:P-256",
                        "-nodes",
                        "-subj",
                        "/CN=mail.test",
                        "-addext",
                        "subjectAltName=IP:127.0.0.1",
                        "-keyout",
                        "key.pem",
                        "-out",
                        "certificate.pem")
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        if (openssl.waitFor() != 0) {
            throw new IOException("openssl failed: " + Files.readString(log));
        }
        Path script = folder.resolve("mail_server.py");
        try (InputStream in = requireNonNull(MailServer.class.getResourceAsStream("mail_server.py"))) {
            Files.copy(in, script);
        }
        process = new ProcessBuilder(python, script.toString(), Integer.toString(port), mode, folder.toString())
                .redirectError(log.toFile())
                .start();
        if (process.getInputStream().read() < 0) {
            throw new IOException("aiosmtpd did not start: " + Files.readString(log));
        }
    }

    public int port() {
        return port;
    }

    public Path certificate() {
        return folder.resolve("certificate.pem");
    }

    /** Returns the mails for a recipient, each as its headers in lower case and recipients, tls, login and text. */
    public List<Map<String, String>> mailsTo(String recipient) {
        try (Stream<Path> files = Files.list(folder)) {
            List<Map<String, String>> mails = new ArrayList<>();
            for (Path file : files.filter(path -> path.toString().endsWith(".mail"))
                    .sorted()
                    .toList()) {
                String[] halves = Files.readString(file).split("\n\n", 2);
                Map<String, String> fields = new HashMap<>(Map.of("text", halves[1].stripTrailing()));
                halves[0].lines().map(line -> line.split(": ", 2)).forEach(field -> fields.put(field[0], field[1]));
                if (recipient.equals(fields.get("recipients"))) {
                    mails.add(fields);
                }
            }
            return mails;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
