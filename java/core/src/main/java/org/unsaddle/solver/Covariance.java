package org.unsaddle.solver;

import java.util.List;

/**
 * How well the data determines an estimate. An unknown that has a share in a singular direction is
 * not determined at all: its variance is infinite, and its covariances are NaN.
 */
public interface Covariance {
  /** Returns a copy of the d × d covariance matrix. */
  double[][] matrix();

  /** Returns the square roots of its diagonal. */
  double[] standardErrors();

  /**
   * Returns unit vectors that span the directions in which the objective does not measurably curve
   * upwards. There are none if the estimate is determined.
   */
  List<double[]> singularDirections();

  /** Returns sentences that say what was estimated, and name any singular direction. */
  String message();
}
