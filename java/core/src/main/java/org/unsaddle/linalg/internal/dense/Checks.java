package org.unsaddle.linalg.internal.dense;

import org.jspecify.annotations.Nullable;

/** Argument checks, made in Java so that no bad size or index reaches native code. */
public final class Checks {
  private Checks() {}

  /** Requires an array of at least {@code needed} entries. */
  public static void atLeast(String name, double[] array, long needed) {
    if (array.length < needed) {
      throw new IllegalArgumentException(
          name + " has " + array.length + " entries, expected " + needed + ".");
    }
  }

  /** Requires that an output is not also an input. */
  public static void distinct(Object output, @Nullable Object input) {
    if (output == input) {
      throw new IllegalArgumentException("The output must not also be an input.");
    }
  }

  /** Requires {@code count} row numbers below {@code rows}; null stands for 0, 1, 2 and so on. */
  public static void batch(int @Nullable [] batch, int count, int rows) {
    batch(batch, 0, count, rows);
  }

  /** As {@link #batch(int[], int, int)}, for the positions from {@code first} on. */
  public static void batch(int @Nullable [] batch, int first, int count, int rows) {
    int available = batch == null ? rows : batch.length;
    if (first < 0 || count < 0 || count > available - first) {
      throw new IllegalArgumentException(
          "Cannot take " + count + " rows from position " + first + " of " + available + ".");
    }
    if (batch != null) {
      for (int k = first; k < first + count; k++) {
        if (batch[k] < 0 || batch[k] >= rows) {
          throw new IllegalArgumentException(
              "Row " + batch[k] + " is out of range: there are " + rows + " rows.");
        }
      }
    }
  }
}
