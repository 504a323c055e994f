package org.signalbox.sbb.firewall;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.signalbox.sbb.firewall.LocationCache.Location;
import org.signalbox.sms.Imsi;
import org.signalbox.sms.Msisdn;

class LocationCacheTest {
    private static final Msisdn ANN = new Msisdn("99911000011");
    private static final Location HOME =
            new Location(new Imsi("001019911000011"), List.of("99910000001", "0999", "999999999999999999"));
    private final LocationCache cache = new LocationCache();

    @Test
    void anAnswerComesBackWholeUntilItIsTooOldOrRemoved() {
        cache.put(ANN, HOME, 100);
        assertThat(cache.find(ANN, 99)).contains(HOME);
        assertThat(cache.find(ANN, 100)).isEmpty();
        assertThat(cache.find(new Msisdn("0" + ANN), 99)).isEmpty();
        cache.remove(ANN);
        assertThat(cache.find(ANN, 0)).isEmpty();
    }

    @Test
    void aNewAnswerLeavesNothingOfTheOld() {
        Location moved = new Location(HOME.imsi(), List.of("99930000001"));
        cache.put(ANN, HOME, 100);
        cache.put(ANN, moved, 101);
        assertThat(cache.find(ANN, 0)).contains(moved);
        cache.put(ANN, new Location(HOME.imsi(), List.of("99930000002", "9993000000100000000")), 102);
        assertThat(cache.find(ANN, 0)).as("a title too long to keep").isEmpty();
    }

    @Test
    void subscribersWhoShareAPlaceNeverGetEachOthersAnswers() {
        int places = 1 << LocationCache.PLACE_BITS;
        long first = 99_911_000_000L;
        for (long number = first; number < first + 2L * places; number++) {
            cache.put(new Msisdn("" + number), locationOf(number), 1);
        }
        int kept = 0;
        for (long number = first; number < first + 2L * places; number++) {
            Location found = cache.find(new Msisdn("" + number), 0).orElse(null);
            if (found != null) {
                kept++;
                assertThat(found).isEqualTo(locationOf(number));
            }
        }
        assertThat(kept).isBetween(places * 9 / 10, places);
    }

    private static Location locationOf(long number) {
        return new Location(new Imsi("0010" + number), List.of("" + number));
    }
}
