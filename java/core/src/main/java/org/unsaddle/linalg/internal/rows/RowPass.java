package org.unsaddle.linalg.internal.rows;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What one sweep over the rows computes. Each row a gets a coefficient c, and the sweep sums c a.
 * The object is reused, so that a step allocates nothing.
 */
public final class RowPass {
  public static final double[] NONE = new double[0];

  /** Numbered as in native/src/pass.h. Below, m = a.x, and k is the row's position in the batch. */
  public enum Kind {
    /** Sums the loss; c = slope(m), also written to perRow[k] if that is given. */
    GRADIENT,
    /** Sums the loss. */
    VALUE,
    /** c = slope(m) - slope(a.second). */
    DIFFERENCE,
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
  public @Nullable MarginLoss loss;
  public double scale = 1;
  public boolean intercept;
  int @Nullable [] batch;
  public int count;
  public double[] labels = NONE;
  public double[] x = NONE;
  public double[] second = NONE;
  public double[] perRow = NONE;

  public RowPass over(Kind what, int @Nullable [] rows, int size) {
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

  MarginLoss loss() {
    return Objects.requireNonNull(loss);
  }
}
