package org.signalbox.ra.state.cluster;

import static java.util.Objects.requireNonNullElse;

import com.hazelcast.map.IMap;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import org.signalbox.ra.api.adaptor.StartException;

/**
 * The one use of Hazelcast beyond its public API. {@link IMap} has only a putIfAbsent that blocks, which would take a
 * thread for each correlation under way. The class behind it has one that does not, which is looked up at the start. Its
 * protected form is used, because the public one wakes a further thread for each answer.
 */
record AsyncPutIfAbsent(Method toData, Method putIfAbsent) {
    private static final long MAP_DEFAULT = -1;

    static AsyncPutIfAbsent in(Class<?> mapClass) throws StartException {
        Method toData = find(mapClass, "toData", Object.class);
        return new AsyncPutIfAbsent(
                toData,
                find(
                        mapClass,
                        "putIfAbsentAsyncInternal",
                        Object.class,
                        toData.getReturnType(),
                        long.class,
                        TimeUnit.class,
                        long.class,
                        TimeUnit.class));
    }

    private static Method find(Class<?> mapClass, String name, Class<?>... parameters) throws StartException {
        for (Class<?> type = mapClass; type != null; type = type.getSuperclass()) {
            for (Method method : type.getDeclaredMethods()) {
                if (method.getName().equals(name)
                        && Arrays.equals(method.getParameterTypes(), parameters)
                        && method.trySetAccessible()) {
                    return method;
                }
            }
        }
        throw new StartException("This version of Hazelcast cannot be used: " + mapClass.getName()
                + " has no putIfAbsentAsync. Use the Hazelcast jar that came with Signalbox.");
    }

    /** The stage gives null unless a value was there. */
    CompletionStage<?> call(IMap<String, String> map, String key, String value, long seconds) {
        try {
            return (CompletionStage<?>) putIfAbsent.invoke(
                    map, key, toData.invoke(map, value), seconds, TimeUnit.SECONDS, MAP_DEFAULT, TimeUnit.SECONDS);
        } catch (ReflectiveOperationException e) {
            return CompletableFuture.failedFuture(requireNonNullElse(e.getCause(), e));
        }
    }
}
