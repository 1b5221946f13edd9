package org.unsaddle.cli;

import org.unsaddle.cli.internal.Commands;

/** The entry point of the {@code unsaddle} command. */
public final class Main {
  private Main() {}

  /** Runs a command, and exits with 0 (certified or done), 1 (not certified) or 2 (bad input). */
  public static void main(String[] args) {
    Commands.launch(args);
  }
}
