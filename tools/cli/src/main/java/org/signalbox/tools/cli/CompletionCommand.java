package org.signalbox.tools.cli;

import java.util.concurrent.Callable;
import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** Writes the completion script from the commands themselves, so that it is never out of date. */
@Command(name = "completion", description = "Print a completion script for Bash or Zsh.")
final class CompletionCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Override
    public Integer call() {
        spec.commandLine().getOut().println(AutoComplete.bash("signalbox", Main.commandLine()));
        return 0;
    }
}
