package org.signalbox.tools.sim;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.signalbox.sms.Octets;

/** A SIP message as the simulator's proxy reads and writes it: a first line, header lines and a body. */
public record SipPacket(String firstLine, List<String> headers, Octets body) {
    private static final Pattern ECHOED = Pattern.compile("(?i)(Via|From|To|Call-ID|CSeq):.*");

    public SipPacket {
        headers = List.copyOf(headers);
    }

    static SipPacket parse(byte[] bytes) {
        String text = new String(bytes, StandardCharsets.ISO_8859_1);
        int end = text.indexOf("\r\n\r\n");
        List<String> lines = text.substring(0, Math.max(0, end)).lines().toList();
        if (lines.isEmpty()) {
            throw new IllegalArgumentException("not a SIP message");
        }
        return new SipPacket(
                lines.get(0),
                lines.stream()
                        .skip(1)
                        .filter(line -> !line.startsWith("Content-Length:"))
                        .toList(),
                Octets.of(bytes).slice(end + 4, bytes.length));
    }

    public boolean isResponse() {
        return firstLine.startsWith("SIP/2.0 ");
    }

    public int status() {
        return Integer.parseInt(target());
    }

    /** Returns the Request-URI. */
    public String target() {
        return firstLine.split(" ", 3)[1];
    }

    /** Returns the first value of a header, or an empty one. */
    public String header(String name) {
        return headers.stream()
                .filter(line -> line.regionMatches(true, 0, name + ":", 0, name.length() + 1))
                .map(line -> line.substring(name.length() + 1).strip())
                .findFirst()
                .orElse("");
    }

    /** Returns the URI between the angle brackets of a header. */
    public String uri(String name) {
        return header(name).replaceFirst("^[^<]*<([^>]*)>.*", "$1");
    }

    /** Returns the body, in hexadecimal between angle brackets unless it is text. */
    public String text() {
        return header("Content-Type").startsWith("text/")
                ? new String(body.toArray(), StandardCharsets.UTF_8)
                : "<" + body + ">";
    }

    /** Returns the message with this header, in place of any of the same name. */
    public SipPacket with(String name, String value) {
        Stream<String> others = headers.stream().filter(line -> !line.startsWith(name + ":"));
        return new SipPacket(
                firstLine, Stream.concat(others, Stream.of(name + ": " + value)).toList(), body);
    }

    public SipPacket withBody(String type, Octets content) {
        return new SipPacket(firstLine, headers, content).with("Content-Type", type);
    }

    public byte[] encode() {
        String head =
                firstLine + "\r\n" + String.join("\r\n", headers) + "\r\nContent-Length: " + body.size() + "\r\n\r\n";
        return Octets.of(head.getBytes(StandardCharsets.ISO_8859_1)).plus(body).toArray();
    }

    SipPacket response(int status) {
        return new SipPacket(
                        "SIP/2.0 " + status + (status < 300 ? " OK" : " Refused"),
                        headers.stream().filter(ECHOED.asMatchPredicate()).toList(),
                        Octets.EMPTY)
                .with("To", header("To") + ";tag=sim");
    }
}
