package org.signalbox.ra.smpp;

import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import java.nio.file.Path;
import java.util.List;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;
import org.signalbox.ra.api.adaptor.Pem;
import org.signalbox.ra.api.adaptor.StartException;

/** TLS 1.2 and 1.3 from PEM files. A client checks the server's certificate and its name. */
final class TlsContexts {
    private static final List<String> PROTOCOLS = List.of("TLSv1.3", "TLSv1.2");

    private TlsContexts() {}

    static SslContext server(SmppSettings.Tls tls) throws StartException {
        try {
            return SslContextBuilder.forServer(Pem.keyManagers(tls.certificate(), tls.key()))
                    .protocols(PROTOCOLS)
                    .build();
        } catch (SSLException | IllegalArgumentException e) {
            throw new StartException("smpp.tls: " + e.getMessage(), e);
        }
    }

    static SslContext client(String upstream, @Nullable Path trust) throws StartException {
        try {
            SslContextBuilder builder =
                    SslContextBuilder.forClient().protocols(PROTOCOLS).endpointIdentificationAlgorithm("HTTPS");
            return (trust == null ? builder : builder.trustManager(Pem.trustManagers(trust))).build();
        } catch (SSLException | IllegalArgumentException e) {
            throw new StartException("smpp.upstreams." + upstream + ".trust: " + e.getMessage(), e);
        }
    }
}
