package org.unsaddle.model.internal.linear;

import java.util.Arrays;
import org.unsaddle.linalg.internal.Vectors;

/**
 * The second derivative of every row's loss. A full gradient gives them almost for free, and the
 * next Hessian or preconditioner is usually wanted at the same point.
 */
final class RowCurvatures {
  private final LossTerms terms;
  private final int rows;
  private double[] values = new double[0];
  private double[] point = new double[0];
  private boolean known;

  RowCurvatures(LossTerms terms, int rows) {
    this.terms = terms;
    this.rows = rows;
  }

  /** As {@link LossTerms#gradient} over all rows. */
  double gradient(double[] x, double[] out) {
    // With more unknowns than rows, remembering the point would cost more than it saves.
    if (!(terms instanceof LossTerms.Fused fused) || x.length > rows) {
      return terms.gradient(x, null, rows, out);
    }
    double loss = fused.kernels().gradientAndCurvatures(x, overwritten(), out);
    if (point.length == 0) {
      point = new double[x.length];
    }
    Vectors.copy(x, point);
    known = true;
    return loss;
  }

  /** The curvatures at x, to be read only, and only until the next call to this object. */
  double[] at(double[] x) {
    if (!known || !Arrays.equals(x, point)) {
      terms.curvatures(x, null, rows, overwritten());
    }
    return values;
  }

  /** As {@link #at}, but the caller may write to them. */
  double[] take(double[] x) {
    at(x);
    return overwritten();
  }

  private double[] overwritten() {
    known = false;
    if (values.length == 0) {
      values = new double[rows];
    }
    return values;
  }
}
