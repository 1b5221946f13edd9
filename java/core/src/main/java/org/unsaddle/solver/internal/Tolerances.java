package org.unsaddle.solver.internal;

import java.util.OptionalDouble;
import org.unsaddle.curvature.internal.CurvatureScale;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.solver.Options;

/**
 * The user's tolerances, or defaults from the scale of the problem at a point.
 *
 * <p>Each default is proportional to f, and depends on the point alone, so a later check of the
 * same point agrees. They rest on a typical curvature rather than on ‖H‖, which one badly scaled
 * unknown would inflate until any point passed.
 */
record Tolerances(OptionalDouble givenEps, OptionalDouble givenEpsH) {
  /** The default ε_H never exceeds this fraction of ‖H‖. */
  static final double LOOSEST_CURVATURE = 1.0 / 1024;

  private static final double RELATIVE_GRADIENT = 1e-5;
  private static final double ROUNDING = 1e-14;

  Tolerances(Options options) {
    this(options.eps(), options.epsH());
  }

  boolean areGiven() {
    return givenEps.isPresent() && givenEpsH.isPresent();
  }

  /**
   * The gradient tolerance at x, where f is {@code value} and gradients are off by {@code error}.
   */
  double eps(CurvatureScale scale, double[] x, double value, double error) {
    if (givenEps.isPresent()) {
      return givenEps.getAsDouble();
    }
    if (scale.typical() == 0) {
      return 0;
    }
    // At the origin the length over which f changes by itself stands in for ‖x‖.
    double ownLength = clamp(Math.sqrt(Math.abs(value) / scale.typical()), 1e-4, 1);
    double length = Math.max(Vectors.norm(x), ownLength);
    // A large unknown that the gradient does not depend on must not loosen the tolerance.
    double slope =
        Math.min(
            scale.typical() * length, Math.max(scale.sensitivity(), scale.typical() * ownLength));
    double eps = RELATIVE_GRADIENT * clamp(Math.abs(value) / length, 1e-3 * slope, slope);
    double attainable =
        Math.max(ROUNDING * scale.sensitivity(), Math.min(4 * error, RELATIVE_GRADIENT * slope));
    return Math.max(eps, attainable);
  }

  /**
   * The curvature tolerance.
   *
   * @param fine whether the check's cost is indifferent to the tolerance
   * @param error the error of the Hessian
   */
  double epsH(CurvatureScale scale, boolean fine, double error) {
    double loosest = LOOSEST_CURVATURE * scale.norm();
    double finest = Math.max(fine ? 1e-13 * scale.norm() : loosest / 16, 4 * error);
    return givenEpsH.orElse(
        Math.min(loosest, Math.max(finest, LOOSEST_CURVATURE * scale.typical())));
  }

  private static double clamp(double value, double least, double most) {
    return Math.max(least, Math.min(most, value));
  }
}
