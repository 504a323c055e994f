package org.signalbox.ra.state.format;

import com.fasterxml.jackson.annotation.JsonAutoDetect.Visibility;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.DeserializationConfig;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationConfig;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleDeserializers;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.module.SimpleSerializers;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.signalbox.ra.api.state.Kind;

/** The stored form of documents: JSON of a record's components, with value types as their text. */
public final class DocumentFormat {
    private static final ObjectMapper MAPPER = mapper();

    private DocumentFormat() {}

    public static String encode(Object document) {
        try {
            return MAPPER.writeValueAsString(document);
        } catch (JsonProcessingException e) {
            throw new IllegalArgumentException("a " + document.getClass().getName() + " cannot be stored", e);
        }
    }

    public static <T> T decode(Kind<T> kind, String json) {
        try {
            return MAPPER.readValue(json, kind.type());
        } catch (JsonProcessingException e) {
            throw new IllegalStateException("a stored document of kind " + kind.name() + " cannot be read", e);
        }
    }

    private static ObjectMapper mapper() {
        SimpleModule valueTypes = new SimpleModule();
        valueTypes.setSerializers(new Writers());
        valueTypes.setDeserializers(new Readers());
        return JsonMapper.builder()
                .addModule(valueTypes)
                .visibility(PropertyAccessor.IS_GETTER, Visibility.NONE)
                .visibility(PropertyAccessor.GETTER, Visibility.NONE)
                .visibility(PropertyAccessor.FIELD, Visibility.ANY)
                .defaultPropertyInclusion(
                        JsonInclude.Value.construct(JsonInclude.Include.NON_NULL, JsonInclude.Include.ALWAYS))
                .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
                .disable(SerializationFeature.FAIL_ON_EMPTY_BEANS)
                .build();
    }

    private static final class Writers extends SimpleSerializers {
        @Override
        public @Nullable JsonSerializer<?> findSerializer(
                SerializationConfig config, JavaType type, BeanDescription description) {
            return TextForm.of(type.getRawClass())
                    .map(form -> new JsonSerializer<Object>() {
                        @Override
                        public void serialize(Object value, JsonGenerator out, SerializerProvider provider)
                                throws IOException {
                            out.writeString(form.write().apply(value));
                        }
                    })
                    .orElse(null);
        }
    }

    private static final class Readers extends SimpleDeserializers {
        @Override
        public @Nullable JsonDeserializer<?> findBeanDeserializer(
                JavaType type, DeserializationConfig config, BeanDescription description) {
            return TextForm.of(type.getRawClass())
                    .map(form -> new JsonDeserializer<Object>() {
                        @Override
                        public Object deserialize(JsonParser in, DeserializationContext context) throws IOException {
                            return form.read().apply(in.getText());
                        }
                    })
                    .orElse(null);
        }
    }
}
