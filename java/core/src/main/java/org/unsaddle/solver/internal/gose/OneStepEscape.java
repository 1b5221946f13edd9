package org.unsaddle.solver.internal.gose;

import org.unsaddle.curvature.internal.Direction;
import org.unsaddle.solver.internal.stochastic.Method;
import org.unsaddle.solver.internal.stochastic.NegativeCurvature;

/**
 * GOSE's One-Step routine (Algorithms 1, 3 and 5): one search, and one step of ε_H/(2ρ) downhill.
 *
 * <p>Departure: when the certificate sends a point back only for its gradient, the search that has
 * just cleared it is not repeated. A convex problem therefore costs exactly one search.
 */
final class OneStepEscape {
  private final NegativeCurvature curvature;
  private boolean cleared;

  OneStepEscape(Method method) {
    curvature = new NegativeCurvature(method, 0.5, NegativeCurvature.Sign.DOWNHILL);
  }

  /** Notes the start of a descent, from a point whose gradient is known to be too large or not. */
  void enter(boolean gradientIsLarge) {
    curvature.enter();
    cleared &= gradientIsLarge;
  }

  /** Steps away from x. Returns false, the paper's ⊥, if there is no negative curvature. */
  boolean from(double[] x) {
    Direction direction = cleared ? null : curvature.search();
    cleared = direction == null;
    return direction != null && curvature.escape(x, direction);
  }

  NegativeCurvature curvature() {
    return curvature;
  }
}
