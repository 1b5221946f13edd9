package org.unsaddle.curvature.internal.eigen;

import java.util.Locale;
import org.unsaddle.problem.SymmetricOperator;

/**
 * A symmetric matrix whose entries are at hand. They are divided by a power of two that brings the
 * largest near 1, so that no scale overflows.
 */
abstract class StoredMatrix implements SymmetricOperator {
  /** Entries may differ from their mirror images by this much of the largest entry. */
  private static final double ROUNDING = 1e-14;

  /** Or by this much of themselves, as after printing with ten digits. */
  private static final double PRINTING = 1e-9;

  /** Entries that were computed in float32 may differ by a few of its roundings. */
  private static final double FLOAT_ROUNDING = 0x1p-21;

  private final double[] diagonal;
  private final double unit;
  private double floor = Double.POSITIVE_INFINITY;
  private double longestRow;

  StoredMatrix(int dimension, double largestEntry) {
    diagonal = new double[dimension];
    unit = largestEntry == 0 ? 1 : Math.scalb(1.0, Math.max(-1022, Math.getExponent(largestEntry)));
  }

  @Override
  public final int dimension() {
    return diagonal.length;
  }

  /** What the entries were divided by. */
  final double unit() {
    return unit;
  }

  /** The diagonal, to be read only. */
  final double[] diagonal() {
    return diagonal;
  }

  /** Gershgorin's bound: no eigenvalue is lower. */
  final double floor() {
    return floor;
  }

  /** The largest norm of a row, which is at most ‖A‖. */
  final double longestRow() {
    return longestRow;
  }

  /** The multiply-adds of one product. */
  abstract double productCost();

  /** Takes note of a row, which is {@code values} from index {@code from} up to {@code to}. */
  final void noteRow(int row, double onDiagonal, double[] values, int from, int to) {
    double magnitudes = 0;
    double squares = 0;
    for (int p = from; p < to; p++) {
      magnitudes += Math.abs(values[p]);
      squares += values[p] * values[p];
    }
    diagonal[row] = onDiagonal;
    floor = Math.min(floor, onDiagonal - (magnitudes - Math.abs(onDiagonal)));
    longestRow = Math.max(longestRow, Math.sqrt(squares));
  }

  /** Returns the mean of two scaled entries that should be equal, or throws if they are not. */
  final double reconcile(int row, int column, double entry, double mirror) {
    if (Math.abs(entry - mirror) > Math.max(ROUNDING, PRINTING * Math.abs(entry))
        && !agreeAsFloats(entry, mirror)) {
      throw new IllegalArgumentException(
          String.format(
              Locale.ROOT,
              "the matrix is not symmetric: entry (%d, %d) is %s but entry (%d, %d) is %s,"
                  + " counting rows and columns from 1",
              row + 1,
              column + 1,
              entry * unit,
              column + 1,
              row + 1,
              mirror * unit));
    }
    return (entry + mirror) / 2;
  }

  private boolean agreeAsFloats(double entry, double mirror) {
    double a = entry * unit;
    double b = mirror * unit;
    // Values such as 1 and 2.5 were typed, not computed, so larger entries are no excuse for them.
    boolean typed = a % 0x1p-10 == 0 && b % 0x1p-10 == 0;
    return (float) a == a
        && (float) b == b
        && Math.abs(entry - mirror) <= FLOAT_ROUNDING * (typed ? Math.abs(entry) : 1);
  }
}
