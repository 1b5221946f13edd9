package org.unsaddle.problem.internal;

/** A model's own way to minimise its second-order model plus an L1 term, for one descent. */
public interface ProximalNewton {
  /** Whether each step costs many passes, so that quasi-Newton steps are worth trying first. */
  default boolean isCostly() {
    return false;
  }

  /**
   * Writes the minimiser of the model at x, whose smooth part has this gradient. Returns how much
   * lower the model is there, or NaN if it cannot tell. It may leave {@code tolerance} undone.
   *
   * @param damping about the share of its curvature that the model should gain
   */
  double minimise(double[] x, double[] gradient, double damping, double tolerance, double[] target);
}
