package org.unsaddle.problem.internal;

/** A model's own way to minimise its second-order model plus an L1 term, for one descent. */
public interface ProximalNewton {
  /** Whether each step costs many passes, so that quasi-Newton steps are worth trying first. */
  boolean isCostly();

  /**
   * Writes the minimiser of the model at x, whose smooth part has this gradient. Returns how much
   * lower the model is there, or NaN if it cannot tell. It may leave {@code tolerance} undone.
   *
   * @param damping the share of the terms' mean curvature that each one gains
   */
  double minimise(double[] x, double[] gradient, double damping, double tolerance, double[] target);
}
