package org.unsaddle.claims;

import org.unsaddle.problem.Objective;
import org.unsaddle.solver.Options;
import org.unsaddle.solver.Parameters;

/**
 * A stream whose mean is 2(1 + x²)^(−1/8) + y²/4. The origin is a saddle with curvature −1/2, and
 * no sample's gradient leads away from it. Beyond it the slope fades so slowly that gradient
 * descent needs about ε^−1.8 steps, near the worst case of ε^−2.
 */
final class Ridge {
  static final double L = 1;
  static final double VARIANCE = 1.25;

  private Ridge() {}

  /** A sample is two random signs, for a term in x that vanishes at the saddle and a tilt in y. */
  static Objective objective(Measure.Tally tally) {
    return Objective.stream(
        2,
        random -> random.nextInt(4),
        (x, signs, gradient) -> {
          tally.add(1);
          double ripple = (signs & 1) - 0.5;
          double tilt = (signs >> 1) * 2 - 1;
          double height = height(x[0]);
          // A triangle wave of slope ±1, and its integral: noise whose curvature never fades.
          double phase = x[0] + 1 - 4 * Math.floor((x[0] + 1) / 4);
          double wave = phase < 2 ? phase - 1 : 3 - phase;
          double area = phase < 2 ? wave * wave / 2 : 1 - wave * wave / 2;
          gradient[0] = slope(x[0], height) + ripple * wave;
          gradient[1] = x[1] / 2 + tilt;
          return height + x[1] * x[1] / 4 + ripple * area + tilt * x[1];
        });
  }

  static double[] gradient(double[] x) {
    return new double[] {slope(x[0], height(x[0])), x[1] / 2};
  }

  /** The Hessian's smallest eigenvalue. */
  static double curvature(double[] x) {
    double square = 1 + x[0] * x[0];
    return height(x[0]) * (1.25 * x[0] * x[0] - 1) / (4 * square * square);
  }

  /** The evaluations that a solver takes from just beyond the saddle to a gradient of each ε. */
  static double[] costs(String solver, Parameters source, int seeds, double[] inverseEps) {
    return Measure.medians(inverseEps, seeds, (k, seed) -> cost(solver, source, 1 / k, seed));
  }

  private static double cost(String solver, Parameters source, double eps, long seed) {
    Options options =
        Measure.options(solver, eps, Math.sqrt(Math.sqrt(eps)), seed).withParameters(source);
    if (source == Parameters.PAPER) {
      options =
          options
              .withFailureProbability(0.1)
              .withParameter("L", L)
              .withParameter("variance", VARIANCE)
              .withParameter("rho", 1)
              .withParameter("gap", 2);
    }
    return Measure.cost(Ridge::objective, new double[] {1, 0}, options);
  }

  private static double height(double x) {
    return 2 / Math.sqrt(Math.sqrt(Math.sqrt(1 + x * x)));
  }

  private static double slope(double x, double height) {
    return -height * x / (4 * (1 + x * x));
  }
}
