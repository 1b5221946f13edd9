package org.unsaddle.solver.internal.auto;

/** Notices when neither the value nor the gradient norm has set a record for many steps. */
final class StallWatch {
  private static final int PATIENCE = 30;

  private double lowestValue = Double.POSITIVE_INFINITY;
  private double lowestNorm = Double.POSITIVE_INFINITY;
  private long steps;
  private long lastRecord;

  /** Notes one iterate, and returns whether the descent has stalled. */
  boolean hasStalled(double value, double norm) {
    steps++;
    if (value + LineSearch.NOISE * Math.abs(value) < lowestValue) {
      lowestValue = value;
      lowestNorm = norm;
      lastRecord = steps;
    } else if (norm < 0.9 * lowestNorm) {
      lowestNorm = norm;
      lastRecord = steps;
    }
    // A descent that took long to get here converges slowly, and deserves more patience.
    return steps - lastRecord > PATIENCE + lastRecord / 4;
  }
}
