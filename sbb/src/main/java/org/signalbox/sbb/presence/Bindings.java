package org.signalbox.sbb.presence;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.signalbox.ra.api.settings.SettingException;
import org.signalbox.ra.api.state.Documents;
import org.signalbox.ra.api.state.Kind;
import org.signalbox.ra.api.state.PersonalData;
import org.signalbox.ra.api.state.Provisioned;
import org.signalbox.sms.Msisdn;
import org.signalbox.sms.NumberingPlan;

/** The stored bindings. */
final class Bindings implements Provisioned<Binding>, PersonalData {
    static final Kind<Binding> KIND = Kind.cached("presence-bindings", Binding.class);

    private final Supplier<PresenceSettings> settings;
    private final NumberingPlan numbering;

    Bindings(Supplier<PresenceSettings> settings, NumberingPlan numbering) {
        this.settings = settings;
        this.numbering = numbering;
    }

    static void add(Documents documents, Msisdn number, String server) {
        documents.put(
                KIND,
                number.digits(),
                new Binding(
                        number,
                        Stream.concat(serversOf(documents, number).stream(), Stream.of(server))
                                .toList()));
    }

    /** Returns whether it was bound. */
    static boolean remove(Documents documents, Msisdn number, String server) {
        List<String> servers = new ArrayList<>(serversOf(documents, number));
        boolean removed = servers.remove(server);
        if (servers.isEmpty()) {
            documents.delete(KIND, number.digits());
        } else {
            documents.put(KIND, number.digits(), new Binding(number, servers));
        }
        return removed;
    }

    private static List<String> serversOf(Documents documents, Msisdn number) {
        return documents.get(KIND, number.digits()).map(Binding::servers).orElse(List.of());
    }

    @Override
    public Kind<Binding> kind() {
        return KIND;
    }

    @Override
    public String keyOf(Binding binding) {
        return binding.number().digits();
    }

    @Override
    public List<Binding> initial() {
        return settings.get().bindings();
    }

    @Override
    public void save(Documents documents, Binding binding) {
        if (!numbering.isHome(binding.number())) {
            throw new SettingException("number", "expected the international number of a home subscriber");
        }
        if (!settings.get().servers().keySet().containsAll(binding.servers())) {
            throw new SettingException("servers", "expected names from services.presence.servers");
        }
        documents.put(KIND, keyOf(binding), binding);
    }

    @Override
    public Map<String, List<?>> export(Documents documents, Msisdn number) {
        return Map.of(KIND.name(), documents.get(KIND, number.digits()).stream().toList());
    }

    @Override
    public void erase(Documents documents, Msisdn number) {
        documents.delete(KIND, number.digits());
        Proofs.erase(documents, number);
    }
}
