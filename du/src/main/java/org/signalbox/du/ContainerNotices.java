package org.signalbox.du;

import javax.slee.facilities.Level;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.signalbox.du.telemetry.Telemetry;
import org.signalbox.ra.api.node.Metrics;
import org.signalbox.slee.Listener;
import org.signalbox.slee.Service;
import org.signalbox.sms.Printable;

/** Takes what SBBs tell the container's alarm and trace facilities to the node's alarms, log and counters. */
record ContainerNotices(Telemetry telemetry) implements Listener {
    private static final Logger LOG = LogManager.getLogger("org.signalbox.sbb");
    /** JSR 22 has no way to clear an alarm, so one below the level of a warning clears its type. */
    @Override
    public void alarm(Listener.Notice notice) {
        String name = notice.service().name() + "-" + notice.type();
        if (Level.WARNING.isHigherLevel(notice.level())) {
            telemetry.clear(name);
        } else {
            telemetry.raise(name, notice.message());
        }
    }

    @Override
    public void trace(Listener.Notice notice) {
        LOG.info("{}: {}", notice.service().name(), Printable.of(notice.message()), notice.cause());
    }

    @Override
    public Level traceLevel(Service service) {
        return LOG.isDebugEnabled() ? Level.FINEST : Level.INFO;
    }

    @Override
    public void failed(Service service, Throwable failure) {
        failuresOf(service).increment();
    }

    /** Starts the service's count at zero, since Prometheus sees no increase in a series that first appears at 1. */
    void watch(Service service) {
        failuresOf(service);
    }

    private Metrics.Counter failuresOf(Service service) {
        return telemetry.counter("service_failures", "service", service.name());
    }
}
