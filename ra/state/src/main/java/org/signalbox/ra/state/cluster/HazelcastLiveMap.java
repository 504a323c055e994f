package org.signalbox.ra.state.cluster;

import com.hazelcast.map.IMap;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.signalbox.ra.api.state.Cluster;
import org.signalbox.ra.api.state.Kind;
import org.signalbox.ra.state.format.DocumentFormat;

/** A live map. Values cross the network as JSON text, never as serialized objects. */
record HazelcastLiveMap<T>(Kind<T> kind, IMap<String, String> map, AsyncPutIfAbsent putIfAbsent, Bursts bursts)
        implements Cluster.LiveMap<T> {

    @Override
    public CompletionStage<Optional<T>> get(String key) {
        return bursts.call(() -> map.getAsync(key)).thenApply(this::decode);
    }

    @Override
    public CompletionStage<?> put(String key, T value, Duration life) {
        return bursts.call(() -> map.setAsync(key, DocumentFormat.encode(value), seconds(life), TimeUnit.SECONDS));
    }

    @Override
    public CompletionStage<Boolean> putIfAbsent(String key, T value, Duration life) {
        return bursts.call(() -> putIfAbsent.call(map, key, DocumentFormat.encode(value), seconds(life)))
                .thenApply(Objects::isNull);
    }

    @Override
    public CompletionStage<Optional<T>> remove(String key) {
        return bursts.call(() -> map.removeAsync(key)).thenApply(this::decode);
    }

    private Optional<T> decode(@Nullable String json) {
        return Optional.ofNullable(json).map(text -> DocumentFormat.decode(kind, text));
    }
    /** Rounds up, because Hazelcast keeps whole seconds and takes 0 to mean for ever. */
    private static long seconds(Duration life) {
        return Math.max(1, life.plusMillis(999).toSeconds());
    }
}
