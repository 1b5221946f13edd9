package org.unsaddle.linalg.internal;

import org.jspecify.annotations.Nullable;

/**
 * What one sweep over the rows computes. Each row a gets a coefficient c, and the sweep sums c a.
 * The object is reused, so that a step allocates nothing.
 */
final class Pass {
  static final double[] NONE = new double[0];

  /** Numbered as in native/src/pass.h. Below, m = a.x, and k is the row's position in the batch. */
  enum Kind {
    /** Sums the loss; c = slope(m), also written to perRow[k] if that is given. */
    GRADIENT,
    /** Sums the loss. */
    VALUE,
    /** c = slope(m) - slope(a.second). */
    DIFFERENCE,
    /** c = slope(m) - perRow[row]. */
    SNAPSHOT_DIFFERENCE,
    /** c = curvature(m) a.second. */
    HESSIAN,
    /** c = perRow[k] m. */
    WEIGHTED,
    /** perRow[k] = curvature(m). */
    CURVATURES,
    /** perRow[k] = m. */
    MARGINS,
    /** c = perRow[k]. */
    TRANSPOSED,
    /** c = perRow[k], and the entries of a are squared. */
    SQUARES,
    /** Sums the loss; c = slope(m), and perRow[k] = curvature(m). */
    GRADIENT_AND_CURVATURES;

    boolean sumsLoss() {
      return this == GRADIENT || this == VALUE || this == GRADIENT_AND_CURVATURES;
    }

    boolean sumsRows() {
      return this != VALUE && this != CURVATURES && this != MARGINS;
    }

    boolean readsPoint() {
      return this != TRANSPOSED && this != SQUARES;
    }
  }

  Kind kind = Kind.VALUE;
  LinearLoss loss = LinearLoss.SQUARED;
  double scale = 1;
  boolean intercept;
  int @Nullable [] batch;
  int count;
  double[] labels = NONE;
  double[] x = NONE;
  double[] second = NONE;
  double[] perRow = NONE;

  Pass over(Kind what, int @Nullable [] rows, int size) {
    kind = what;
    batch = rows;
    count = size;
    x = NONE;
    second = NONE;
    perRow = NONE;
    return this;
  }

  int row(int position) {
    return batch == null ? position : batch[position];
  }
}
