package org.signalbox.it.release;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.objectweb.asm.tree.ClassNode;
import org.signalbox.du.Blueprint;
import org.signalbox.tools.cli.Main;
import org.signalbox.tools.cli.NodeClient;
import org.signalbox.tools.lab.Lab;

/** What operators, clients and stored data rely on is as it was released. Anything may be added to it. */
class ReleasedSurfaceIT {
    private static final List<ClassNode> NODE_CLASSES = new ArrayList<>();

    @BeforeAll
    static void readTheNodesClasses() throws IOException {
        NODE_CLASSES.addAll(ClassFiles.ofTheNode());
    }

    @Test
    void nothingReleasedIsGoneOrChanged() throws Exception {
        Set<String> facts = new TreeSet<>();
        CommandFacts.of("command signalbox", Main.commandLine(), facts::add);
        CodeFacts.of(NODE_CLASSES, facts::add);
        try (Lab lab = Lab.start("")) {
            Blueprint blueprint = Blueprint.load(lab.node().config());
            ConfigFacts.of(blueprint, facts::add);
            UnitFacts.of(blueprint, facts::add);
            HttpFacts http = new HttpFacts(get(lab, "/v1/openapi.json"), facts::add);
            http.routes();
            http.fields("json status", get(lab, "/v1/status"));
        }

        List<String> current = Baseline.saveCurrent("surface.txt", List.copyOf(facts));
        for (String release : Baseline.releases()) {
            assertThat(Facts.broken(Baseline.read(release, "surface.txt"), current))
                    .as("differences from " + release + "; it/target/current/surface.txt has today's list")
                    .isEmpty();
        }
    }

    /** No schema describes these objects. Each is written from a record, whose name and place may change. */
    @Test
    void objectsThatTheNodeSendsKeepTheirFields() throws IOException {
        List<List<String>> records = NODE_CLASSES.stream()
                .filter(type -> type.recordComponents != null)
                .map(type ->
                        type.recordComponents.stream().map(field -> field.name).toList())
                .toList();

        assertThat(Baseline.read("json-objects.txt"))
                .filteredOn(line -> records.stream()
                        .noneMatch(record -> record.containsAll(List.of(line.split(": ")[1].split(" ")))))
                .as("objects of 0.1.0 for which no record has all the fields")
                .isEmpty();
    }

    private static JsonNode get(Lab lab, String path) throws IOException {
        NodeClient client = lab.node().client();
        return new ObjectMapper().readTree(client.send(client.request(path)));
    }
}
