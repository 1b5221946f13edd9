package org.unsaddle.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.StringJoiner;
import org.unsaddle.cli.internal.Commands;
import org.unsaddle.cli.internal.terminal.Exit;
import org.unsaddle.cli.internal.terminal.Terminal;

/** Runs a command many times in one JVM, and prints its JSON results as an array. */
public final class Repeat {
  private Repeat() {}

  /** The arguments are the number of runs, then the command. */
  public static void main(String[] args) {
    String[] command = Arrays.copyOfRange(args, 1, args.length);
    StringJoiner results = new StringJoiner(",", "[", "]");
    for (int runs = Integer.parseInt(args[0]); runs > 0; runs--) {
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      int status = Commands.run(command, new Terminal(out, System.err, false));
      if (status > Exit.NOT_CERTIFIED) {
        System.exit(status);
      }
      results.add(out.toString(UTF_8));
    }
    System.out.println(results);
  }
}
