package org.signalbox.tools.load;

import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The weight of each kind of traffic in a load. */
public final class Mix {
    private static final Pattern SHARE = Pattern.compile("\\s*([a-z-]+)\\s*(?:=\\s*(\\d{1,4})\\s*)?");

    private final Map<Traffic, Integer> weights;
    private final List<Traffic> lots;

    private Mix(Map<Traffic, Integer> weights) {
        this.weights = weights;
        lots = weights.entrySet().stream()
                .flatMap(share -> Collections.nCopies(share.getValue(), share.getKey()).stream())
                .toList();
    }

    /** Reads a list such as {@code mo=90,absent=10}. A kind without a weight has 1. */
    public static Mix parse(String text) {
        Map<Traffic, Integer> weights = new EnumMap<>(Traffic.class);
        for (String share : text.split(",", -1)) {
            Matcher parts = SHARE.matcher(share);
            String label = parts.matches() ? parts.group(1) : "";
            Traffic kind = Stream.of(Traffic.values())
                    .filter(each -> each.label().equals(label))
                    .findFirst()
                    .orElseThrow(() -> new IllegalArgumentException(
                            "expected a list such as mo=90,absent=10, with weights up to 9999, of "
                                    + Stream.of(Traffic.values())
                                            .map(Traffic::label)
                                            .collect(Collectors.joining(", "))));
            weights.merge(kind, parts.group(2) == null ? 1 : Integer.parseInt(parts.group(2)), Integer::sum);
        }
        weights.values().removeIf(weight -> weight == 0);
        if (weights.isEmpty()) {
            throw new IllegalArgumentException("expected a weight above 0");
        }
        return new Mix(weights);
    }

    public Set<Traffic> kinds() {
        return Collections.unmodifiableSet(weights.keySet());
    }

    Traffic draw(SplittableRandom random) {
        return lots.get(random.nextInt(lots.size()));
    }
}
