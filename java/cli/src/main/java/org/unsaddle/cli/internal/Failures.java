package org.unsaddle.cli.internal;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.util.Locale;
import java.util.Objects;
import org.unsaddle.cli.internal.options.Spelling;
import org.unsaddle.cli.internal.terminal.Exit;
import org.unsaddle.cli.internal.terminal.Terminal;
import org.unsaddle.solver.SolveException;
import org.unsaddle.store.internal.Faults;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns what went wrong into a message and an exit status. */
final class Failures {
  private Failures() {}

  static int report(Throwable failure, Terminal terminal) {
    Throwable cause = failure;
    while ((cause instanceof SolveException || cause instanceof UncheckedIOException)
        && cause.getCause() != null) {
      cause = cause.getCause();
    }
    for (Throwable link = cause; link != null; link = link.getCause()) {
      if (link instanceof OutOfMemoryError && !(cause instanceof IllegalArgumentException)) {
        terminal.error(outOfMemory(link));
        return Exit.REFUSED;
      }
    }
    if (cause instanceof FileSystemException fault) {
      terminal.error(fault.getFile() + ": " + Faults.reason(fault));
      return Exit.REFUSED;
    }
    if (cause instanceof IllegalArgumentException || cause instanceof IOException) {
      terminal.error(Objects.toString(cause.getMessage(), cause.toString()));
      return Exit.REFUSED;
    }
    StringWriter trace = new StringWriter();
    cause.printStackTrace(new PrintWriter(trace));
    terminal.error("internal error; please report it with this trace.\n" + trace);
    return Exit.BUG;
  }

  private static String outOfMemory(Throwable error) {
    return String.format(
        Locale.ROOT,
        "out of memory (%s); the Java heap may take %d MB. Allow more with -Xmx (for ./unsaddle, in JAVA_OPTS), or make the problem smaller.",
        error.getMessage(),
        Runtime.getRuntime().maxMemory() >> 20);
  }

  static String explain(ParameterException mistake) {
    CommandLine command = mistake.getCommandLine();
    String what;
    if (mistake instanceof UnmatchedArgumentException unmatched
        && !unmatched.getUnmatched().isEmpty()) {
      what = unknown(unmatched.getUnmatched().get(0), command);
    } else {
      what = badValue(mistake);
    }
    return what + "\nSee '" + command.getCommandSpec().qualifiedName() + " --help'.";
  }

  private static String unknown(String word, CommandLine command) {
    if (word.startsWith("-") && word.length() > 1) {
      String name = word.split("=", 2)[0];
      return "unknown option '"
          + name
          + "'."
          + Spelling.hint(name, command.getCommandSpec().optionsMap().keySet());
    }
    return command.getParent() == null
        ? "unknown command '" + word + "'." + Spelling.hint(word, command.getSubcommands().keySet())
        : "unexpected argument '" + word + "'.";
  }

  private static String badValue(ParameterException mistake) {
    String message = String.valueOf(mistake.getMessage());
    ArgSpec argument = mistake.getArgSpec();
    if (!(argument instanceof OptionSpec option) || mistake.getValue() == null) {
      return message;
    }
    // picocli would name the Java type.
    String wanted =
        message.contains("is not a double")
            ? "a number"
            : message.contains("is not an int") || message.contains("is not a long")
                ? "a whole number"
                : "";
    return wanted.isEmpty()
        ? message
        : option.longestName() + " takes " + wanted + ", not '" + mistake.getValue() + "'.";
  }
}
