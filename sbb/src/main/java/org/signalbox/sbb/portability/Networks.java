package org.signalbox.sbb.portability;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.signalbox.ra.api.binding.Names;
import org.signalbox.ra.api.http.Problem;
import org.signalbox.ra.api.service.Owner;
import org.signalbox.sms.Imsi;
import org.signalbox.sms.Msisdn;
import org.signalbox.sms.NumberPattern;
import org.signalbox.sms.NumberingPlan;

/** Tells the configured networks apart: by name, range, routing number or IMSI. Safe on any thread. */
record Networks(Supplier<PortabilitySettings> settings, NumberingPlan ranges) {
    /** In a file, it takes the number out of the table. */
    static final String NONE = "none";

    /** Another network, of which no more is known. */
    static final String OTHER = "other";

    private static final Pattern UNLISTED = Pattern.compile("[\\p{L}\\p{N}][\\p{L}\\p{N} _.&+/()-]{0,39}");

    /** What spreadsheets and databases write for an empty cell. */
    private static final Set<String> NO_VALUE = Set.of("n/a", "na", "nan", "null", "nil", "unknown");

    /** Returns the name of the network that a file means by a word, in whatever case. */
    String named(String written) {
        // A Mac may save an accent apart from its letter.
        String word = Normalizer.normalize(written, Normalizer.Form.NFC);
        String name = word.toLowerCase(Locale.ROOT);
        if (isListed(name) || name.equals(NONE)) {
            return name;
        }
        PortabilitySettings now = settings.get();
        for (Map.Entry<String, PortabilitySettings.Network> network :
                now.networks().entrySet()) {
            if (network.getValue().codes().stream().anyMatch(word::equalsIgnoreCase)) {
                return network.getKey();
            }
        }
        if (word.isEmpty()) {
            throw Problem.badField("network", "expected a network, or none for a number that is no longer ported");
        }
        if (now.unlistedNetworks() == PortabilitySettings.Unlisted.REFUSE) {
            Set<String> known = new TreeSet<>(now.networks().keySet());
            known.addAll(List.of(Owner.HOME, NONE, OTHER));
            throw Problem.badField(
                    "network",
                    Names.shown(word) + " is not in services.portability.networks; " + Names.suggest(word, known));
        }
        if (!UNLISTED.matcher(name).matches()) {
            throw Problem.badField("network", "expected a name of up to 40 letters, digits, spaces and dashes");
        }
        if (NO_VALUE.contains(name) || mayBeCutShort(name)) {
            throw Problem.badField(
                    "network",
                    Names.shown(word)
                            + " looks missing or cut short, and would take the number away; if it is a network, add it to services.portability.networks");
        }
        return name;
    }

    /** Tells whether the name is the beginning of a word that would have kept the number here. */
    private boolean mayBeCutShort(String name) {
        List<String> codes = settings.get()
                .networks()
                .getOrDefault(Owner.HOME, PortabilitySettings.Network.BARE)
                .codes();
        return Stream.concat(Stream.of(Owner.HOME, NONE), codes.stream())
                .anyMatch(whole -> whole.regionMatches(true, 0, name, 0, name.length()));
    }

    boolean isListed(String name) {
        return name.equals(Owner.HOME)
                || name.equals(OTHER)
                || settings.get().networks().containsKey(name);
    }

    /** Returns the network whose range holds the number, or null. */
    @Nullable
    String ofRange(Msisdn number) {
        if (ranges.isHome(number)) {
            return Owner.HOME;
        }
        for (Map.Entry<String, PortabilitySettings.Network> network :
                settings.get().networks().entrySet()) {
            if (NumberPattern.anyMatches(network.getValue().numbers(), number.digits())) {
                return network.getKey();
            }
        }
        return null;
    }

    String ofRoutingNumber(String routingNumber) {
        return byLongestPrefix(routingNumber, PortabilitySettings.Network::routingNumbers);
    }

    String ofImsi(Imsi imsi) {
        return byLongestPrefix(imsi.digits(), PortabilitySettings.Network::imsiPrefixes);
    }

    /** The prefix is for a ported number only: any other is reached by its own digits. */
    Owner owner(Msisdn number, @Nullable String network, Owner.Source source) {
        PortabilitySettings now = settings.get();
        String prefix = network == null || source == Owner.Source.RANGES
                ? null
                : now.networks()
                        .getOrDefault(network, PortabilitySettings.Network.BARE)
                        .routingPrefix();
        String digits = number.digits();
        if (prefix == null || Objects.equals(network, ofRange(number))) {
            return new Owner(number, network, source, digits);
        }
        int at = now.prefixPosition() == PortabilitySettings.PrefixPosition.BEFORE_NUMBER
                ? 0
                : ranges.countryCode().length();
        return new Owner(number, network, source, digits.substring(0, at) + prefix + digits.substring(at));
    }

    /** Numbers are ported within a country, so no source is asked about any other, nor about a short code. */
    boolean isPortable(Msisdn number) {
        return number.digits().startsWith(ranges.countryCode())
                && number.digits().length() > ranges.longestShortCode();
    }

    private String byLongestPrefix(String text, Function<PortabilitySettings.Network, List<String>> prefixes) {
        String found = OTHER;
        int longest = 0;
        for (Map.Entry<String, PortabilitySettings.Network> network :
                settings.get().networks().entrySet()) {
            for (String prefix : prefixes.apply(network.getValue())) {
                if (prefix.length() > longest && text.regionMatches(true, 0, prefix, 0, prefix.length())) {
                    found = network.getKey();
                    longest = prefix.length();
                }
            }
        }
        return found;
    }
}
