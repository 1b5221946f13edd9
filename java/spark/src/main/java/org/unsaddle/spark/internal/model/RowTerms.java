package org.unsaddle.spark.internal.model;

import java.io.Serializable;
import org.unsaddle.problem.internal.Structure;
import org.unsaddle.spark.internal.rows.Summand;
import org.unsaddle.spark.internal.rows.Triangles;

/** The losses of a linear model, and the sums of them that executors compute. */
interface RowTerms extends Serializable {
  /** What comes with a gradient. */
  enum Curvature {
    NONE,
    /**
     * The diagonal of the Hessian, with each row's curvature counted as positive. With one score a
     * row, then also each column's sum under those weights, and their total.
     */
    DIAGONAL,
    /** The triangle of the rows' positive curvature, then for a nonconvex loss of the negative. */
    MATRIX
  }

  /** The weights, then the intercepts. */
  int dimension();

  int intercepts();

  /** The products that each row takes with weights: one for each class of softmax, else one. */
  int scores();

  boolean isConvex();

  /** What is known of the minima of the mean over so many rows, with this penalty. */
  Structure structure(long rows, double l2);

  /** At the first vector: the gradient, then the value, then the curvature. */
  Summand derivatives(Curvature curvature);

  /** The Hessian at the first vector, times the second. */
  Summand product();

  /** The gradient at the first vector, less that at the second. */
  Summand difference();

  /** The length of {@link #derivatives}. */
  default int length(Curvature curvature) {
    int d = dimension();
    return d
        + 1
        + switch (curvature) {
          case NONE -> 0;
          case DIAGONAL -> scores() > 1 ? d : 2 * d - intercepts() + 1;
          case MATRIX -> Triangles.size(d) * (isConvex() ? 1 : 2);
        };
  }
}
