package org.unsaddle.problem.internal;

import java.util.Objects;

/** Checks of arguments, each with a sentence for the user. */
public final class Require {
  private Require() {}

  /** Returns {@code value} if it is at least {@code least}. */
  public static long atLeast(String name, long value, long least) {
    if (value < least) {
      throw new IllegalArgumentException(name + " must be at least " + least + ", not " + value);
    }
    return value;
  }

  /** Returns {@code value} if it is finite and not negative. */
  public static double nonNegative(String name, double value) {
    if (!(value >= 0) || Double.isInfinite(value)) {
      throw new IllegalArgumentException(
          name + " must be a finite number, 0 or more, not " + value);
    }
    return value;
  }

  /** Returns {@code value} if it is finite and above zero. */
  public static double positive(String name, double value) {
    if (!(value > 0) || Double.isInfinite(value)) {
      throw new IllegalArgumentException(name + " must be a finite number above 0, not " + value);
    }
    return value;
  }

  /** Returns a copy of {@code x} if it has {@code dimension} finite entries. */
  public static double[] point(String name, double[] x, int dimension) {
    double[] copy = Objects.requireNonNull(x, name).clone();
    if (copy.length != dimension) {
      throw new IllegalArgumentException(
          name
              + " has "
              + copy.length
              + " entries, but the problem has "
              + dimension
              + " unknowns");
    }
    for (int i = 0; i < dimension; i++) {
      if (!Double.isFinite(copy[i])) {
        throw new IllegalArgumentException(name + " is not finite: entry " + i + " is " + copy[i]);
      }
    }
    return copy;
  }
}
