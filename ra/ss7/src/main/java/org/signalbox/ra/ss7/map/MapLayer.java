package org.signalbox.ra.ss7.map;

import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.signalbox.ra.api.adaptor.Adaptor;
import org.signalbox.ra.api.adaptor.AdaptorContext;
import org.signalbox.ra.api.map.MapProvider;
import org.signalbox.ra.api.map.SccpParty;
import org.signalbox.ra.ss7.link.LinkListener;
import org.signalbox.ra.ss7.link.SignallingPoint;

/** TCAP and MAP on a signalling point. It provides {@link MapProvider} and fires a {@link MapEvent} for each operation. */
public final class MapLayer implements Adaptor {
    private final MapSettings settings;
    private final SignallingPoint point;
    private final Identity identity;
    private final Tcap tcap;
    private final Dialogs dialogs;
    private final Inlet inlet;

    public MapLayer(MapSettings settings, SignallingPoint point, AdaptorContext context) {
        this.settings = settings;
        this.point = point;
        Tally tally = new Tally(context.metrics());
        identity = new Identity(settings, point, context.network());
        tcap = new Tcap(point.sccp(), context.peering());
        Dialogs table = new Dialogs(settings, point, context, tcap, identity, tally);
        dialogs = table;
        tcap.addTCListener(new Indications(table, tcap));
        inlet = new Inlet(table, tcap, context.peering(), identity, tally);
        for (int subsystem : settings.subsystems()) {
            point.sccp().registerSccpListener(subsystem, inlet);
        }
        point.addListener(new LinkListener() {
            @Override
            public void onLinkLost(String association, boolean anyLeft) {
                table.later(() -> table.onLinkLost(anyLeft));
            }
        });
        context.metrics().gauge("map_open_dialogs", () -> table.status().inboundDialogs(), "direction", "inbound");
        context.metrics().gauge("map_open_dialogs", () -> table.status().outboundDialogs(), "direction", "outbound");
        context.provide(MapProvider.class, (called, calling) -> new Caller(table, called, calling));
    }

    /** For a simulator: limits the versions that each local party accepts and opens. It is asked for every dialog. */
    public void limitVersions(Function<SccpParty, VersionLimit> limitOfLocalParty) {
        identity.limitVersions(limitOfLocalParty);
    }

    /** For a simulator: chooses the party that answers for each called one. It is called on any thread. */
    public void answerAs(UnaryOperator<SccpParty> answererOfCalledParty) {
        identity.answerAs(answererOfCalledParty);
    }

    @Override
    public void start() {
        inlet.listenToCluster();
    }

    @Override
    public void drain() {
        dialogs.drain();
    }

    @Override
    public boolean isBusy() {
        return dialogs.isBusy();
    }

    @Override
    public boolean isReady() {
        return point.isReady();
    }

    @Override
    public MapStatus status() {
        return dialogs.status();
    }

    /** Returns the number of dialogs that jSS7 holds. */
    int transactions() {
        return tcap.getCurrentDialogsCount();
    }

    /** Aborts the open dialogs, but still hands other nodes their answers. */
    public void closeDialogs() {
        dialogs.close();
    }

    @Override
    public void close() {
        settings.subsystems().forEach(point.sccp()::deregisterSccpListener);
        dialogs.close();
    }
}
