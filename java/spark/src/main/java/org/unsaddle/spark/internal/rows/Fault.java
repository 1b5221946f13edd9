package org.unsaddle.spark.internal.rows;

import java.io.Serializable;
import java.util.Comparator;
import org.unsaddle.io.InputException;

/**
 * Bad input, carried to the driver as a result. Thrown in a task, it would be retried and then
 * buried in Spark's own exception.
 *
 * @param file empty if the rows come from no file
 * @param line 0 if the fault is on no one line
 */
public record Fault(String file, long line, String reason) implements Serializable {
  static final Comparator<Fault> READING_ORDER =
      Comparator.comparing(Fault::file).thenComparingLong(Fault::line);

  static Fault of(IllegalArgumentException error) {
    return error instanceof InputException input
        ? new Fault(input.file(), input.line(), input.reason())
        : new Fault("", 0, String.valueOf(error.getMessage()));
  }

  /** The error for the user. */
  public IllegalArgumentException error() {
    return file.isEmpty()
        ? new IllegalArgumentException(reason)
        : new InputException(file, line, reason);
  }
}
