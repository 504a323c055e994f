package org.signalbox.slee.java;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Hashtable;
import java.util.Map;
import javax.naming.Context;
import javax.naming.Name;
import javax.naming.NameNotFoundException;
import javax.naming.NamingException;
import javax.naming.OperationNotSupportedException;
import javax.naming.spi.ObjectFactory;
import org.jspecify.annotations.Nullable;

/** Gives the running SBB its read-only {@code java:comp/env}. */
@SuppressWarnings({"checkstyle:TypeName", "IdentifierName"})
public final class javaURLContextFactory implements ObjectFactory {
    private static final ThreadLocal<Map<String, Object>> BINDINGS = ThreadLocal.withInitial(Map::of);

    /** Makes these full names the ones that this thread sees, and returns those that it saw before. */
    public static Map<String, Object> swap(Map<String, Object> bindings) {
        Map<String, Object> previous = BINDINGS.get();
        BINDINGS.set(bindings);
        return previous;
    }

    @Override
    public Object getObjectInstance(
            @Nullable Object url,
            @Nullable Name name,
            @Nullable Context context,
            @Nullable Hashtable<?, ?> environment) {
        return new Branch(BINDINGS.get(), "").asContext();
    }

    private record Branch(Map<String, Object> bindings, String prefix) implements InvocationHandler {
        Object asContext() {
            return Proxy.newProxyInstance(Branch.class.getClassLoader(), new Class<?>[] {Context.class}, this);
        }

        @Override
        public @Nullable Object invoke(Object proxy, Method method, Object[] arguments) throws NamingException {
            return switch (method.getName()) {
                case "lookup" -> find(prefix + arguments[0]);
                case "close" -> null;
                case "toString", "getNameInNamespace" -> prefix;
                case "hashCode" -> System.identityHashCode(proxy);
                case "equals" -> proxy == arguments[0];
                default -> throw new OperationNotSupportedException("an SBB's environment can only be looked up");
            };
        }

        private Object find(String name) throws NameNotFoundException {
            Object bound = bindings.get(name);
            if (bound != null) {
                return bound;
            }
            String branch = name.endsWith("/") ? name : name + "/";
            if (bindings.keySet().stream().noneMatch(key -> key.startsWith(branch))) {
                throw new NameNotFoundException(name + " is not bound");
            }
            return new Branch(bindings, branch).asContext();
        }
    }
}
