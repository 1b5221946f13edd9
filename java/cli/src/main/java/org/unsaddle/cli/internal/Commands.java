package org.unsaddle.cli.internal;

import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.unsaddle.cli.compare.CompareCommand;
import org.unsaddle.cli.internal.commands.CertifyCommand;
import org.unsaddle.cli.internal.commands.CompletionCommand;
import org.unsaddle.cli.internal.commands.EigCommand;
import org.unsaddle.cli.internal.commands.FitCommand;
import org.unsaddle.cli.internal.commands.InfoCommand;
import org.unsaddle.cli.internal.commands.PredictCommand;
import org.unsaddle.cli.internal.commands.SparkNotice;
import org.unsaddle.cli.internal.commands.Subcommand;
import org.unsaddle.cli.internal.terminal.Exit;
import org.unsaddle.cli.internal.terminal.Interruption;
import org.unsaddle.cli.internal.terminal.Terminal;
import org.unsaddle.internal.Version;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engine;
import picocli.CommandLine;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/** The table of commands, and the way from arguments to an exit status. */
public final class Commands {
  private static final Set<String> ON_A_BACK_END = Set.of("fit", "certify", "info");

  private final Map<String, Supplier<Subcommand>> table = new LinkedHashMap<>();

  Commands() {
    table.put("fit", FitCommand::new);
    table.put("certify", CertifyCommand::new);
    table.put("predict", PredictCommand::new);
    table.put("eig", EigCommand::new);
    table.put("compare", CompareCommand::new);
    table.put("spark-fit", SparkNotice::new);
    table.put("info", InfoCommand::new);
    table.put("completion", () -> new CompletionCommand(this::parser));
  }

  /** Runs a command on the standard streams, and ends the process. */
  public static void launch(String[] args) {
    preload(args);
    new Commands().runAndExit(args);
  }

  /** The same, with {@code command} in the table under {@code name}. */
  public static void launch(String[] args, String name, Supplier<Subcommand> command) {
    new Commands().with(name, command).runAndExit(args);
  }

  /** Runs a command and returns its exit status. */
  public static int run(String[] args, Terminal terminal) {
    return new Commands().execute(args, terminal);
  }

  /** The same, with {@code command} in the table under {@code name}. */
  public static int run(
      String[] args, Terminal terminal, String name, Supplier<Subcommand> command) {
    return new Commands().with(name, command).execute(args, terminal);
  }

  /** The default back end loads while the arguments are parsed. */
  private static void preload(String[] args) {
    if (args.length == 0 || !ON_A_BACK_END.contains(args[0])) {
      return;
    }
    for (String arg : args) {
      if (arg.startsWith("--backend") || arg.equals("--help") || arg.equals("-h")) {
        return;
      }
    }
    Engine.preload(Backend.AUTO);
  }

  private Commands with(String name, Supplier<Subcommand> command) {
    table.put(name, command);
    return this;
  }

  private void runAndExit(String[] args) {
    // picocli would otherwise load classes for types that no option has.
    System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
    System.setProperty("picocli.disable.closures", "true");
    int status = Exit.BUG;
    try {
      status = execute(args, Terminal.standard());
    } finally {
      Interruption.exit(status);
    }
  }

  private int execute(String[] args, Terminal terminal) {
    try {
      return dispatch(spellOutHelp(args), terminal);
    } catch (IOException | RuntimeException | Error failure) {
      return Failures.report(failure, terminal);
    }
  }

  /** Turns "help fit" into "fit --help". */
  private static String[] spellOutHelp(String[] args) {
    if (args.length == 0 || !args[0].equals("help")) {
      return args;
    }
    String[] words = Arrays.copyOfRange(args, 1, args.length + 1);
    words[args.length - 1] = "--help";
    return words;
  }

  private int dispatch(String[] args, Terminal terminal) throws IOException {
    if (args.length == 1 && args[0].equals("--version")) {
      return printVersion(terminal);
    }
    // Reading a command's annotations takes time, so only the one that is named is set up.
    Supplier<Subcommand> named = args.length > 0 ? table.get(args[0]) : null;
    CommandLine parser = named != null ? parser(Map.of(args[0], named)) : parser();
    ParseResult parsed;
    try {
      parsed = parser.parseArgs(args);
    } catch (ParameterException mistake) {
      terminal.error(Failures.explain(mistake));
      return Exit.REFUSED;
    }
    for (CommandLine level : parsed.asCommandLineList()) {
      if (level.isUsageHelpRequested()) {
        terminal.print(level.getUsageMessage(Ansi.OFF));
        return Exit.DONE;
      }
      if (level.isVersionHelpRequested()) {
        return printVersion(terminal);
      }
    }
    if (!parsed.hasSubcommand()) {
      terminal.error("name a command.\n\n" + parser.getUsageMessage(Ansi.OFF).stripTrailing());
      return Exit.REFUSED;
    }
    return ((Subcommand) parsed.subcommand().commandSpec().userObject()).start(terminal);
  }

  private static int printVersion(Terminal terminal) throws IOException {
    terminal.print("unsaddle " + Version.current() + "\n");
    return Exit.DONE;
  }

  CommandLine parser() {
    return parser(table);
  }

  private static CommandLine parser(Map<String, Supplier<Subcommand>> commands) {
    CommandLine parser = new CommandLine(new RootCommand());
    commands.forEach((name, command) -> parser.addSubcommand(name, command.get()));
    return parser
        .setExpandAtFiles(false)
        .setOverwrittenOptionsAllowed(true)
        .setPosixClusteredShortOptionsAllowed(false)
        .setUsageHelpWidth(100)
        .setUsageHelpLongOptionsMaxWidth(26);
  }
}
