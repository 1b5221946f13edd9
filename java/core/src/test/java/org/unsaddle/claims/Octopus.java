package org.unsaddle.claims;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.unsaddle.problem.Objective;

/**
 * The function of Du, Jin, Lee, Jordan, Póczos and Singh, "Gradient descent can take exponential
 * time to escape saddle points", with L = τ = e and γ = 1, written as a sum that is twice
 * differentiable everywhere. It has a chain of d saddles, each with one eigenvalue −2, and its
 * minima are (±4τ, …, ±4τ).
 */
final class Octopus {
  static final double TAU = Math.E;
  static final double L = Math.E;

  /** The drop from each saddle to the next. */
  static final double NU = (37 * L + 13) * TAU * TAU / 6;

  /** A bound on the Hessian's Lipschitz constant along the chain. */
  static final double RHO = 70;

  private static final double CUBIC = (10 - 14 * L) / (3 * TAU);
  private static final double QUARTIC = (5 * L - 3) / (2 * TAU * TAU);

  private Octopus() {}

  static Objective of(int dimension) {
    return Objective.of(dimension, Octopus::evaluate);
  }

  /** A point drawn uniformly from [−1, 1]^d. */
  static double[] start(int dimension, long seed) {
    return new SplittableRandom(seed).doubles(dimension, -1, 1).toArray();
  }

  /** The saddle that has {@code passed} others before it. */
  static double[] saddle(int dimension, int passed) {
    double[] x = new double[dimension];
    Arrays.fill(x, 0, passed, 4 * TAU);
    return x;
  }

  static double evaluate(double[] x, double[] gradient) {
    double value = 0;
    double coupling = 0;
    for (int j = 0; j < x.length; j++) {
      double a = Math.abs(x[j]);
      double following = j + 1 < x.length ? x[j + 1] * x[j + 1] : 0;
      double slope = 2 * coupling * a;
      if (a <= TAU) {
        value -= a * a;
        slope -= 2 * a;
        coupling = L + 1;
      } else if (a <= 2 * TAU) {
        double t = a - TAU;
        double s = t / TAU - 1;
        value += t * t * t * (CUBIC + QUARTIC * t) - a * a;
        slope += t * t * (3 * CUBIC + 4 * QUARTIC * t) - 2 * a;
        coupling = -(L + 1) * s * s * s * (10 + s * (15 + 6 * s));
        slope -= (L + 1) * 30 * s * s * (1 + s) * (1 + s) / TAU * following;
      } else {
        value += L * (a - 4 * TAU) * (a - 4 * TAU) - NU;
        slope += 2 * L * (a - 4 * TAU);
        coupling = 0;
      }
      value += coupling * following;
      gradient[j] = x[j] < 0 ? -slope : slope;
    }
    return value;
  }
}
