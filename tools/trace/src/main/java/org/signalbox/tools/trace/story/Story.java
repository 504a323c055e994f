package org.signalbox.tools.trace.story;

import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.signalbox.sms.Address;
import org.signalbox.sms.text.Concatenation;
import org.signalbox.sms.text.Texts;
import org.signalbox.sms.text.UserData;
import org.signalbox.tools.trace.dialog.Action;
import org.signalbox.tools.trace.dialog.Dialog;
import org.signalbox.tools.trace.tcap.MapNames;

/**
 * The dialogs of one short message in order of their start, or one other dialog or call. A story that goes on after it
 * was given out comes again under the same number, with only the new dialogs.
 */
public record Story(long number, List<Dialog> dialogs) {
    public Story {
        dialogs = List.copyOf(dialogs);
    }

    public long start() {
        return dialogs.get(0).start();
    }

    /** Returns the dialog that tells how things stand: the last attempt to deliver, or else the last of all. */
    public Dialog decisive() {
        return dialogs.stream()
                .filter(dialog -> dialog.kind() == Dialog.Kind.MAP
                        && dialog.actions()
                                .anyMatch(action -> action.code() >= MapNames.MT_FORWARD_SM
                                        && action.code() <= MapNames.FORWARD_SM))
                .max(Comparator.comparing((Dialog dialog) -> dialog.start())
                        .thenComparing(dialog -> dialog.steps().get(0).frame()))
                .orElse(dialogs.get(dialogs.size() - 1));
    }

    /** Returns the joined text of each long message, under the action that brought its last missing part. */
    public Map<Action, String> joinedTexts() {
        record Whole(
                String sender, String subscriber, @Nullable Address other, int reference, int total) {}
        Map<Whole, SortedMap<Integer, UserData>> wholes = new HashMap<>();
        IdentityHashMap<Action, String> texts = new IdentityHashMap<>();
        for (Dialog dialog : dialogs) {
            dialog.actions().forEach(action -> {
                UserData data = action.values().userData();
                if (data != null && data.concatenation().isPresent()) {
                    Concatenation part = data.concatenation().orElseThrow();
                    Whole whole = new Whole(
                            dialog.initiator().label(),
                            dialog.msisdn().or(dialog::imsi).orElse(""),
                            Dialog.otherParty(action.values().tpdu()),
                            part.reference(),
                            part.total());
                    SortedMap<Integer, UserData> parts = wholes.computeIfAbsent(whole, unused -> new TreeMap<>());
                    parts.put(part.index(), data);
                    if (parts.size() == part.total()) {
                        Texts.read(List.copyOf(parts.values())).ifPresent(text -> texts.put(action, text));
                    }
                }
            });
        }
        return texts;
    }
}
