package org.unsaddle.io.internal;

import java.util.function.Consumer;
import org.unsaddle.io.InputException;

/** Errors and warnings that name the file they are about. */
record Diagnostics(String name, Consumer<String> warnings) {
  /** A fault on one line, or with 0 of the whole file. */
  InputException error(long line, String reason) {
    return new InputException(name, line, reason);
  }

  void warn(String warning) {
    warnings.accept(name + ": " + warning);
  }
}
