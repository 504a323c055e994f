package org.signalbox.ra.state.format;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.time.ZoneId;
import java.util.Base64;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.signalbox.ra.api.path.Message;
import org.signalbox.ra.api.settings.Secret;
import org.signalbox.sms.Address;

/** How a value type turns into text and back, with nothing lost. */
record TextForm(Function<Object, String> write, Function<String, Object> read) {
    static Optional<TextForm> of(Class<?> type) {
        if (type == Message.class) {
            return Optional.of(new TextForm(
                    message -> Base64.getEncoder().encodeToString(MessageFormat.encode((Message) message)),
                    text -> MessageFormat.decode(Base64.getDecoder().decode(text))));
        }
        if (type == Secret.class) {
            return Optional.of(new TextForm(secret -> ((Secret) secret).value(), Secret::new));
        }
        if (ZoneId.class.isAssignableFrom(type)) {
            return Optional.of(new TextForm(Object::toString, ZoneId::of));
        }
        // The text of an address leaves out its type of number.
        if (type == Address.class || type.isEnum()) {
            return Optional.empty();
        }
        return Stream.of(type.getDeclaredMethods())
                .filter(TextForm::isParser)
                .findFirst()
                .map(parser -> new TextForm(Object::toString, text -> parse(parser, text)));
    }

    private static boolean isParser(Method method) {
        return method.getName().equals("parse")
                && Modifier.isStatic(method.getModifiers())
                && method.getParameterCount() == 1
                && method.getParameterTypes()[0].isAssignableFrom(String.class)
                && method.trySetAccessible();
    }

    private static Object parse(Method parser, String text) {
        try {
            return parser.invoke(null, text);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(
                    "stored text is not a " + parser.getDeclaringClass().getSimpleName(), e);
        }
    }
}
