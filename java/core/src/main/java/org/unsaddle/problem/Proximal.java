package org.unsaddle.problem;

import org.unsaddle.problem.internal.Box;
import org.unsaddle.problem.internal.ElasticNet;

/**
 * A term ψ that need not be smooth, known by its value and its proximal map. Add one to an
 * objective with {@link Objective#plus}.
 *
 * <p>The certificate then checks the gradient mapping, and the curvature on the coordinates that
 * the term does not hold in place.
 */
public interface Proximal {
  /** Returns ψ(x): positive infinity outside a constraint. */
  double value(double[] x);

  /** Replaces {@code x} by the y that minimizes ψ(y) + ‖y − x‖² / (2·step). */
  void apply(double[] x, double step);

  /**
   * Returns a lower bound on the curvature of ψ where it is smooth. The default, 0, is right for
   * every convex term; a nonconvex term must return its negative bound.
   */
  default double curvature() {
    return 0;
  }

  /** The term {@code weight}·‖x‖₁. */
  static Proximal l1(double weight) {
    return new ElasticNet(weight, 0);
  }

  /** The term {@code l1}·‖x‖₁ + ({@code l2}/2)·‖x‖². */
  static Proximal elasticNet(double l1, double l2) {
    return new ElasticNet(l1, l2);
  }

  /** Keeps every coordinate between the same bounds, which may be infinite. */
  static Proximal box(double lower, double upper) {
    return Box.uniform(lower, upper);
  }

  /** Keeps each coordinate between its own bounds, which may be infinite. */
  static Proximal box(double[] lower, double[] upper) {
    return Box.of(lower, upper);
  }
}
