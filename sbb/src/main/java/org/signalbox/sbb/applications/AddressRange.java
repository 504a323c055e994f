package org.signalbox.sbb.applications;

import java.math.BigInteger;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An IP address or network: {@code 192.0.2.7}, {@code 192.0.2.0/24} or {@code 2001:db8::/32}. */
public record AddressRange(InetAddress network, int bits) {
    private static final String OCTET = "(?:25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";
    private static final Pattern FORM =
            Pattern.compile("((?:" + OCTET + "\\.){3}" + OCTET + "|\\p{XDigit}*:[\\p{XDigit}:]+)(?:/(\\d{1,3}))?");
    private static final String EXPECTED = "expected an IP address or network, such as 192.0.2.0/24";

    public AddressRange {
        if (bits < 0 || bits > network.getAddress().length * Byte.SIZE) {
            throw new IllegalArgumentException(EXPECTED);
        }
    }

    @SuppressWarnings("AddressSelection") // The form allows only literals, so no name is looked up.
    public static AddressRange parse(String text) {
        Matcher form = FORM.matcher(text);
        if (!form.matches()) {
            throw new IllegalArgumentException(EXPECTED);
        }
        try {
            InetAddress network = InetAddress.getByName(form.group(1));
            return new AddressRange(
                    network,
                    form.group(2) == null ? network.getAddress().length * Byte.SIZE : Integer.parseInt(form.group(2)));
        } catch (UnknownHostException e) {
            throw new IllegalArgumentException(EXPECTED, e);
        }
    }

    public boolean contains(InetAddress address) {
        byte[] own = network.getAddress();
        byte[] other = address.getAddress();
        return own.length == other.length
                && new BigInteger(1, own).xor(new BigInteger(1, other)).bitLength() <= own.length * Byte.SIZE - bits;
    }

    @Override
    public String toString() {
        return network.getHostAddress() + "/" + bits;
    }
}
