package org.signalbox.tools.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import org.junit.jupiter.api.Test;

class StatusTextTest {
    @Test
    void objectsAreLinesListsAreTablesAndControlCharactersStayText() {
        Map<String, Object> status = NodeClient.of(URI.create("http://unused.invalid"), "unused")
                .json()
                .readObject("""
                {"node": {"ready": true, "members": [0, 1]}, "alarms": [], "adaptors": {"ss7": {"links": {"pointCode": "100",
                 "associations": [{"name": "a", "state": "active"}, {"name": "stp-b", "state": "down", "problem": "\\u001b[2J"}]}}}}
                """.getBytes(StandardCharsets.UTF_8));
        assertThat(StatusText.lines(status))
                .containsExactly(
                        "node: ready true; members 0,1",
                        "",
                        "ss7:",
                        "  links: point code 100",
                        "    associations:",
                        "      NAME   STATE   PROBLEM",
                        "      a      active  -",
                        "      stp-b  down    \\u001b[2J",
                        "",
                        "alarms: none");
    }
}
