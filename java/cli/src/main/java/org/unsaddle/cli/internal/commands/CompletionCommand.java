package org.unsaddle.cli.internal.commands;

import java.io.IOException;
import org.unsaddle.cli.internal.terminal.Exit;
import org.unsaddle.cli.internal.terminal.Terminal;
import picocli.AutoComplete;
import picocli.CommandLine.Command;

/** Prints the script for shell completion. */
@Command(
    name = "completion",
    header = "Print a completion script for bash and zsh.",
    footer = {"", "Example:", "  source <(unsaddle completion)"})
final class CompletionCommand extends Subcommand {
  private final Commands commands;

  CompletionCommand(Commands commands) {
    this.commands = commands;
  }

  @Override
  protected int run(Terminal terminal) throws IOException {
    terminal.print(AutoComplete.bash("unsaddle", commands.parser()));
    return Exit.DONE;
  }
}
