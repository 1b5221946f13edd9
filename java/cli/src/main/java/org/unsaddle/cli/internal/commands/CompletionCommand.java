package org.unsaddle.cli.internal.commands;

import java.io.IOException;
import java.util.function.Supplier;
import org.unsaddle.cli.internal.terminal.Exit;
import org.unsaddle.cli.internal.terminal.Terminal;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** Prints the script for shell completion. */
@Command(
    name = "completion",
    header = "Print a completion script for bash and zsh.",
    footer = {"", "Example:", "  source <(unsaddle completion)"})
public final class CompletionCommand extends Subcommand {
  private final Supplier<CommandLine> parser;

  public CompletionCommand(Supplier<CommandLine> parser) {
    this.parser = parser;
  }

  @Override
  protected int run(Terminal terminal) throws IOException {
    terminal.print(AutoComplete.bash("unsaddle", parser.get()));
    return Exit.DONE;
  }
}
