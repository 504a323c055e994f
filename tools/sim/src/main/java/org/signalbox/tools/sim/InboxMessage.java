package org.signalbox.tools.sim;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.signalbox.sms.Address;
import org.signalbox.sms.text.Concatenation;
import org.signalbox.sms.text.Texts;
import org.signalbox.sms.text.UserData;
import org.signalbox.sms.tpdu.Deliver;

/** A whole message as the handset shows it: one SMS-DELIVER, or all the parts of a long one in order. */
public record InboxMessage(List<Deliver> parts) {
    public InboxMessage {
        parts = List.copyOf(parts);
    }

    public Address from() {
        return parts.get(0).originator();
    }

    /** Returns the text, or the user data in hexadecimal between angle brackets where there is none. */
    public String text() {
        List<UserData> data = parts.stream().map(Deliver::userData).toList();
        return Texts.read(data)
                .orElseGet(() ->
                        data.stream().map(part -> part.octets().toString()).collect(Collectors.joining(" ", "<", ">")));
    }

    /** Lists messages in the order in which they became whole. */
    static List<InboxMessage> join(List<Received> received) {
        record Key(Address from, int reference, int total) {}
        List<InboxMessage> whole = new ArrayList<>();
        Map<Key, SortedMap<Integer, Deliver>> unfinished = new HashMap<>();
        for (Received one : received) {
            if (one.tpdu() instanceof Deliver part) {
                Concatenation place = part.userData().concatenation().orElse(new Concatenation(0, 1, 1));
                Key key = new Key(part.originator(), place.reference(), place.total());
                SortedMap<Integer, Deliver> parts = unfinished.computeIfAbsent(key, first -> new TreeMap<>());
                parts.put(place.index(), part);
                if (parts.size() == place.total()) {
                    whole.add(new InboxMessage(List.copyOf(parts.values())));
                    unfinished.remove(key);
                }
            }
        }
        return whole;
    }
}
