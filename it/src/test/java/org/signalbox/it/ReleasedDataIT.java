package org.signalbox.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.signalbox.it.apps.Api;
import org.signalbox.ra.api.path.Message;
import org.signalbox.ra.api.state.Kind;
import org.signalbox.ra.api.state.Transaction;
import org.signalbox.ra.state.StateSettings;
import org.signalbox.ra.state.db.Database;
import org.signalbox.ra.state.db.Schema;
import org.signalbox.ra.state.db.SqlStore;
import org.signalbox.ra.state.format.DocumentFormat;
import org.signalbox.sms.MessageId;
import org.signalbox.testing.Peers;
import org.signalbox.testing.TestContext;
import org.signalbox.tools.lab.Lab;
import org.signalbox.tools.lab.LabNode;
import org.signalbox.tools.sim.Handset;

/**
 * A database that each release wrote, with every kind of record, beside a list of what it holds. Neither file may ever
 * change: a later version migrates the database, and may only add fields to what it reads. That of schema 2 is the one of
 * 0.1.0, migrated and added to, so it has messages in both formats.
 */
class ReleasedDataIT {
    private static final ObjectMapper JSON = new ObjectMapper();
    /** Just before its first record, when nothing in it had expired. */
    private static final Instant WRITTEN = Instant.parse("2026-12-21T15:30:00Z");

    @ParameterizedTest
    @CsvSource({"0.1.0, 203", "schema-2, 607"})
    void everyRecordReadsBackWhole(String release, int records, @TempDir Path folder)
            throws IOException, ReflectiveOperationException {
        Database database = unpack(release, folder);
        Schema.prepare(database);
        List<String> lines;
        try (InputStream contents = released(release, "contents.jsonl.gz")) {
            lines = new String(contents.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .toList();
        }
        assertThat(lines).hasSize(records);
        Path services = Peers.root().resolve("sbb/target/classes");
        try (var loader = new URLClassLoader(
                        new URL[] {services.toUri().toURL()}, getClass().getClassLoader());
                var context = new TestContext(folder).at(Clock.fixed(WRITTEN, ZoneOffset.UTC));
                var store = new SqlStore(database, 1, context)) {
            Map<String, Kind<?>> kinds = kindsIn(services, loader);
            for (String module : List.of("du", "engine", "ra/api", "ra/state")) {
                kinds.putAll(kindsIn(Peers.root().resolve(module + "/target/classes"), loader));
            }
            for (String line : lines) {
                JsonNode record = JSON.readTree(line);
                Optional<?> read = store.read(tx -> find(tx, kinds, record))
                        .toCompletableFuture()
                        .join();
                assertThat(read).as(line).isPresent();
                assertHolds(describe(read.get()), record.get("value"), line);
            }
        }
    }

    @ParameterizedTest
    @MethodSource("org.signalbox.it.release.Baseline#releases")
    void aNodeDeliversWhatWaitedAndKeepsToWhatWasProvisioned(String release) throws IOException, SQLException {
        try (Lab lab = new Lab()) {
            Handset waiting = lab.sim().handset("99911000042");
            // The addresses that were provisioned then are nobody's now.
            LabNode node = lab.addNode().with("{http: {client: {hosts: []}}, node: {drain-timeout: 1s}}");
            unpack(release, Files.createDirectories(node.dataDir()));
            // Version 0.1.0 took each of these for a sender's name.
            try (Connection old = DriverManager.getConnection(
                            "jdbc:sqlite:" + node.dataDir().resolve("signalbox.db"));
                    Statement edit = old.createStatement()) {
                edit.execute(
                        "UPDATE document SET " + (release.equals("0.1.0") ? "" : "checksum = NULL, ")
                                + "body = replace(body, '\"99911000066\"', '\"011 000 066\", \"1-2-3\"') WHERE kind = 'profiles' AND name = '99911000002'");
            }
            Instant later = WRITTEN.plus(Duration.ofHours(6));
            node.start(Clock.offset(Clock.systemUTC(), Duration.between(Instant.now(), later)))
                    .awaitReady();
            assertThat(waiting.awaitTexts(2)).containsExactly("First", "Zweite Nachricht: 你好");
            lab.sim().handset("99911000041").send("+99911000043", "Forwarded").join();
            assertThat(lab.sim().handset("99911000044").awaitTexts(1)).containsExactly("Forwarded");

            Api api = Api.operator(node);
            assertThat(api.get("/v1/profiles/+999-11-000-002").body().path("block"))
                    .extracting(JsonNode::asText)
                    .containsExactly("011000066", "1-2-3");
            lab.sim().handset("99911000066").send("+99911000002", "Blocked").join();
            lab.sim().handset("99911000067").send("+99911000002", "Passed").join();
            assertThat(lab.sim().handset("99911000002").awaitTexts(1)).containsExactly("Passed");

            api.must("DELETE", "/v1/personal-data/tel:+999.11.000.043", "");
            assertThat(api.get("/v1/audit").body().toString())
                    .contains("\"action\":\"import-create\",\"subject\":\"profiles/erased\"")
                    .doesNotContain("99911000043");
        }
    }

    private static Optional<?> find(Transaction tx, Map<String, Kind<?>> kinds, JsonNode record) {
        String key = record.get("key").asText();
        return switch (record.get("kind").asText()) {
            case "message" -> tx.queues().find(MessageId.parse(key));
            case "record" -> tx.history().find(MessageId.parse(key));
            default ->
                Optional.ofNullable(kinds.get(record.get("kind").asText()))
                        .flatMap(kind -> tx.documents().get(kind, key));
        };
    }

    /** Gives a value field by field, with messages opened too, so that the list does not depend on their stored form. */
    static JsonNode describe(Object value) throws IOException, ReflectiveOperationException {
        JsonNode stored = JSON.readTree(DocumentFormat.encode(value));
        if (value instanceof List<?> list) {
            ArrayNode items = JSON.createArrayNode();
            for (Object item : list) {
                items.add(describe(item));
            }
            return items;
        }
        if (!(value instanceof Message || (value instanceof Record && stored.isObject()))) {
            return stored;
        }
        ObjectNode fields = JSON.createObjectNode();
        for (RecordComponent component : value.getClass().getRecordComponents()) {
            Method accessor = component.getAccessor();
            accessor.setAccessible(true);
            Object field = accessor.invoke(value);
            if (field != null) {
                fields.set(component.getName(), describe(field));
            }
        }
        return fields;
    }

    private static void assertHolds(JsonNode read, JsonNode written, String line) {
        if (written.isObject()) {
            written.properties().forEach(field -> assertHolds(read.path(field.getKey()), field.getValue(), line));
        } else if (written.isArray()) {
            assertThat(read.size()).as(line).isEqualTo(written.size());
            for (int i = 0; i < written.size(); i++) {
                assertHolds(read.path(i), written.get(i), line);
            }
        } else {
            assertThat(read).as(line).isEqualTo(written);
        }
    }

    private static Map<String, Kind<?>> kindsIn(Path classes, ClassLoader loader)
            throws IOException, ReflectiveOperationException {
        Map<String, Kind<?>> kinds = new HashMap<>();
        try (Stream<Path> files = Files.walk(classes)) {
            for (Path file :
                    files.filter(path -> path.toString().endsWith(".class")).toList()) {
                String name = classes.relativize(file).toString().replace('/', '.');
                for (Field field :
                        loader.loadClass(name.replaceFirst("\\.class$", "")).getDeclaredFields()) {
                    if (field.getType() == Kind.class && Modifier.isStatic(field.getModifiers())) {
                        field.setAccessible(true);
                        Kind<?> kind = (Kind<?>) field.get(null);
                        kinds.put(kind.name(), kind);
                    }
                }
            }
        }
        return kinds;
    }

    private static Database unpack(String release, Path folder) throws IOException {
        try (InputStream database = released(release, "signalbox.db.gz")) {
            Files.copy(database, folder.resolve("signalbox.db"));
        }
        return StateSettings.sqliteIn(folder);
    }

    private static InputStream released(String release, String name) throws IOException {
        return new GZIPInputStream(ReleasedDataIT.class.getResourceAsStream("/released/" + release + "/" + name));
    }
}
