package org.signalbox.sbb.firewall;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.signalbox.ra.api.map.Routing;
import org.signalbox.sms.Imsi;
import org.signalbox.sms.Msisdn;

/**
 * The HLR's latest answers: each subscriber's IMSI and the titles of their serving nodes. They are kept in one array of
 * numbers, because as objects the collector would copy them for as long as they last. A subscriber has one place in it,
 * and an answer for another who shares that place pushes theirs out.
 */
final class LocationCache {
    static final int PLACE_BITS = 18;

    private static final int NUMBER = 0;
    private static final int TIME = 1;
    private static final int IMSI = 2;
    private static final int FIRST_TITLE = 3;
    private static final int FIELDS = FIRST_TITLE + 3;
    /** What a long holds after a leading 1. */
    private static final int MOST_DIGITS = 18;

    private final long[] places = new long[FIELDS << PLACE_BITS];

    /** A subscriber's IMSI, and the titles of the nodes that serve them. */
    record Location(Imsi imsi, List<String> titles) {
        static Location in(Routing routing) {
            List<String> titles = new ArrayList<>(3);
            routing.nodes().forEach(node -> titles.add(node.title().digits()));
            return new Location(routing.imsi(), titles);
        }
    }

    /** Returns the answer for the subscriber, if it came after the given time in milliseconds. */
    Optional<Location> find(Msisdn subscriber, long after) {
        long number = pack(subscriber.digits());
        int at = placeOf(number);
        if (places[at + NUMBER] != number || places[at + TIME] <= after) {
            return Optional.empty();
        }
        List<String> titles = new ArrayList<>(3);
        for (int field = FIRST_TITLE; field < FIELDS && places[at + field] != 0; field++) {
            titles.add(unpack(places[at + field]));
        }
        return Optional.of(new Location(new Imsi(unpack(places[at + IMSI])), titles));
    }

    void put(Msisdn subscriber, Location location, long time) {
        long number = pack(subscriber.digits());
        int at = placeOf(number);
        Arrays.fill(places, at, at + FIELDS, 0);
        int field = FIRST_TITLE;
        for (String title : location.titles()) {
            if (title.length() > MOST_DIGITS) {
                return;
            }
            places[at + field++] = pack(title);
        }
        places[at + IMSI] = pack(location.imsi().digits());
        places[at + TIME] = time;
        places[at + NUMBER] = number;
    }

    void remove(Msisdn subscriber) {
        long number = pack(subscriber.digits());
        int at = placeOf(number);
        if (places[at + NUMBER] == number) {
            Arrays.fill(places, at, at + FIELDS, 0);
        }
    }

    /** Multiplying by the golden ratio spreads a run of numbers evenly. */
    private static int placeOf(long number) {
        return FIELDS * (int) ((number * 0x9E3779B97F4A7C15L) >>> (Long.SIZE - PLACE_BITS));
    }

    /** The leading 1 keeps the zeros at the front. */
    private static long pack(String digits) {
        long packed = 1;
        for (int i = 0; i < digits.length(); i++) {
            packed = 10 * packed + digits.charAt(i) - '0';
        }
        return packed;
    }

    private static String unpack(long packed) {
        return Long.toString(packed).substring(1);
    }
}
