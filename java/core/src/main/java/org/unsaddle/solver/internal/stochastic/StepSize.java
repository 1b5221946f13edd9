package org.unsaddle.solver.internal.stochastic;

/** The factor on a method's step. It grows while epochs succeed, and is cut when one diverges. */
final class StepSize {
  private static final double CAUTIOUS = 1.1;
  private static final double BOLD = 2;

  /** After this many successes in a row, the last cut says nothing about the present. */
  private static final int STREAK = 12;

  private static final double LARGEST = 1e100;

  private double factor = 1;
  private int successes = STREAK;
  private int failures;

  double factor() {
    return factor;
  }

  /** The epochs that have failed in a row. */
  int failures() {
    return failures;
  }

  void succeed(boolean mayGrow) {
    failures = 0;
    if (mayGrow) {
      factor = Math.min(LARGEST, factor * (++successes > STREAK ? BOLD : CAUTIOUS));
    }
  }

  void fail() {
    successes = 0;
    factor /= ++failures > 2 ? 4 : 2;
  }
}
