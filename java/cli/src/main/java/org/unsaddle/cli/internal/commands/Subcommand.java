package org.unsaddle.cli.internal.commands;

import java.io.IOException;
import org.unsaddle.cli.internal.terminal.Terminal;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** A command. An {@link IllegalArgumentException} or {@link IOException} is one line and exit 2. */
@Command(
    abbreviateSynopsis = true,
    sortOptions = false,
    parameterListHeading = "%n",
    optionListHeading = "%nOptions:%n")
public abstract class Subcommand {
  @Option(
      names = {"-q", "--quiet"},
      order = 1000,
      description = "Print only results and errors: no progress, notes or warnings.")
  private boolean quiet;

  @Option(
      names = {"-h", "--help"},
      order = 1001,
      usageHelp = true,
      description = "Show this help.")
  private boolean help;

  /** For subclasses. */
  protected Subcommand() {}

  /** Does the work, and returns an {@code Exit exit status}. */
  protected abstract int run(Terminal terminal) throws IOException;

  public final int start(Terminal terminal) throws IOException {
    terminal.setQuiet(quiet);
    try {
      return run(terminal);
    } finally {
      terminal.progress().clear();
    }
  }
}
