package org.signalbox.tools.cli;

import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.signalbox.ra.api.http.Problem;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Shows a running node's state. */
@CommandLine.Command(
        name = "status",
        description = "Show a node's associations, application servers, routes and alarms.")
public final class StatusCommand implements Callable<Integer> {
    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    @Mixin
    private NodeClient node;

    @Option(names = "--json", description = "Print the node's answer as one line of JSON.")
    private boolean json;

    @Override
    public Integer call() throws NodeClient.Failure {
        byte[] answer = node.send(node.request("/v1/status"));
        Map<String, @Nullable Object> status;
        try {
            status = node.json().readObject(answer);
        } catch (Problem notJson) {
            throw new NodeClient.Failure(0, "the answer is not a node's status");
        }
        PrintWriter out = spec.commandLine().getOut();
        if (json) {
            out.println(new String(node.json().write(status), StandardCharsets.UTF_8));
        } else {
            StatusText.lines(status).forEach(out::println);
        }
        out.flush();
        return 0;
    }
}
