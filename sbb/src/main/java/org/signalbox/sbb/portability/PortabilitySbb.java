package org.signalbox.sbb.portability;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.signalbox.ra.api.admin.KindList;
import org.signalbox.ra.api.dns.EnumClient;
import org.signalbox.ra.api.http.HttpRoutes;
import org.signalbox.ra.api.http.Problem;
import org.signalbox.ra.api.map.MapProvider;
import org.signalbox.ra.api.node.Threads;
import org.signalbox.ra.api.path.MessagePath;
import org.signalbox.ra.api.service.BaseSbb;
import org.signalbox.ra.api.service.Node;
import org.signalbox.ra.api.service.NumberOwners;
import org.signalbox.ra.api.service.Owner;
import org.signalbox.ra.api.service.Preparing;
import org.signalbox.ra.api.settings.Reloads;
import org.signalbox.ra.api.settings.SettingException;
import org.signalbox.ra.api.state.Store;

/** Publishes the answer to "whose number is this?", and keeps the table of ported numbers. */
public abstract class PortabilitySbb extends BaseSbb {
    private static final int MOST_WAITING_TASKS = 100;

    @Override
    protected void start(Node node) {
        start(node, Threads.pool("ported-numbers", 2, MOST_WAITING_TASKS));
    }

    /** The worker reads, sorts and packs, which would hold the event thread up. */
    static TableChanger start(Node node, Executor worker) {
        PortabilitySettings atStart = node.settings(PortabilitySettings.class);
        Supplier<PortabilitySettings> settings = node.liveSettings(
                PortabilitySettings.class,
                changed -> Reloads.requireUnchanged("sources", atStart.sources(), changed.sources()));
        Store store = node.require(Store.class);
        Networks networks = new Networks(settings, node.network().numbering());
        StoredTable stored = new StoredTable(store, node);
        LoadedTable table = new LoadedTable(node, stored);
        Departures departures = new Departures(node, store, table, worker);
        TableChanger changer = new TableChanger(node, networks, stored, table, departures, worker);
        Sources sources = new Sources(
                node,
                store,
                networks,
                atStart.sources(),
                table,
                remotes(node, networks),
                departures,
                new ZoneCheck(node, store, networks, table));
        Generation first = first(atStart.initial(), networks);

        node.publish(NumberOwners.class, sources);
        node.publish(
                Preparing.class, () -> stored.storeFirst(first).thenCompose(done -> table.start(departures::resume)));
        node.find(MessagePath.class).ifPresent(new PathChecks(sources)::join);
        node.find(HttpRoutes.class).ifPresent(routes -> {
            new FileRoutes(node, networks, table, changer, worker).addTo(routes);
            new EntryRequests(node, networks, table, changer, sources).addTo(routes);
            node.publish(
                    KindList.Item.class,
                    new KindList.Item(PortedNumber.KIND, List.of("number", "network"), List.of("number")));
        });
        return changer;
    }

    private static Map<Owner.Source, RemoteSource> remotes(Node node, Networks networks) {
        Supplier<PortabilitySettings> settings = networks.settings();
        RemoteQuestions questions = new RemoteQuestions(networks, node.network().serviceCentre());
        Map<Owner.Source, RemoteSource> remotes = new EnumMap<>(Owner.Source.class);
        if (settings.get().sources().contains(Owner.Source.ENUM)) {
            EnumClient client = node.find(EnumClient.class)
                    .orElseThrow(
                            () -> new SettingException("sources", "expected no enum, since there is no dns section"));
            remotes.put(
                    Owner.Source.ENUM,
                    new RemoteSource(
                            node,
                            Owner.Source.ENUM,
                            () -> settings.get().enumLookup(),
                            number -> questions.askEnum(client, number)));
        }
        if (settings.get().sources().contains(Owner.Source.HLR)) {
            MapProvider map = node.find(MapProvider.class)
                    .orElseThrow(
                            () -> new SettingException("sources", "expected no hlr, since there is no ss7 section"));
            remotes.put(
                    Owner.Source.HLR,
                    new RemoteSource(
                            node,
                            Owner.Source.HLR,
                            () -> settings.get().hlrLookup(),
                            number -> questions.askHlr(map, number)));
        }
        return remotes;
    }

    private static Generation first(List<PortedNumber> initial, Networks networks) {
        try {
            Changes changes = new Changes();
            initial.forEach(entry -> changes.add(
                    PortedFile.numberIn(entry.number().digits(), networks), networks.named(entry.network())));
            return Merge.of(Generation.EMPTY, changes.sorted(), changes.networks(), false, networks)
                    .next();
        } catch (Problem e) {
            throw new SettingException("initial", e.detail());
        }
    }
}
