package org.unsaddle.curvature.internal.eigen;

import org.unsaddle.curvature.internal.finder.ConjugateGradients;
import org.unsaddle.curvature.internal.finder.Recurrence;
import org.unsaddle.linalg.internal.Vectors;

/**
 * The smallest eigenpair by repeating a finder's iteration on A − θI, where θ is the best quotient
 * so far. Once the vector is sharp, Lanczos shows that it is the lowest or gives a lower one.
 */
final class IterativeSearch {
  private static final int FIRST_CYCLE = 16;
  private static final int LONGEST_CYCLE = 1 << 20;

  /** An accelerated cycle of k steps is tuned to a gap of (this / k)² of the spectrum. */
  private static final double CYCLE_GAIN = 4;

  private static final double SOLVE_ACCURACY = 0.01;

  private IterativeSearch() {}

  /** A recurrence for a cycle of some steps on a spectrum that reaches from about 0 to L. */
  @FunctionalInterface
  interface Cycle {
    Recurrence begin(double[] start, double smoothness, int steps);
  }

  static Recurrence power(double[] start, double smoothness, int steps) {
    return Recurrence.power(start, 1.75 / smoothness);
  }

  static Recurrence momentum(double[] start, double smoothness, int steps) {
    return Recurrence.momentum(start, 1 / smoothness, 1 - 2 * CYCLE_GAIN / steps);
  }

  static Recurrence chebyshev(double[] start, double smoothness, int steps) {
    double root = CYCLE_GAIN / steps;
    return Recurrence.chebyshev(start, smoothness, -smoothness * root * root / 2);
  }

  /** Runs ever longer cycles; {@code top} is an estimate of λ_max. */
  static void run(Bracket bracket, double top, Cycle cycle) {
    double[] product = new double[bracket.dimension()];
    double margin = 1.05;
    int steps = FIRST_CYCLE;
    for (bracket.settle(null); !bracket.isConverged(); bracket.settle(null)) {
      double theta = bracket.value();
      double smoothness = margin * Math.max(top - theta, bracket.residual() + bracket.tolerance());
      Shifted shifted = new Shifted(bracket, theta);
      Recurrence recurrence = cycle.begin(bracket.vector(), smoothness, steps);
      for (int t = 0; t < steps; t++) {
        shifted.multiply(recurrence.vector(), product);
        recurrence.advance(product);
      }
      if (!(bracket.offer(recurrence.vector().clone()) <= theta + bracket.tolerance())) {
        margin *= 1.25;
      }
      steps = Math.min(LONGEST_CYCLE, steps + steps / 2);
    }
  }

  /** Inverse iteration with conjugate gradients, at a shift just below the best quotient. */
  static void invert(Bracket bracket) {
    double[] z = new double[bracket.dimension()];
    double[] w = new double[z.length];
    for (bracket.settle(null); !bracket.isConverged(); bracket.settle(null)) {
      double gap = 2 * bracket.residual() + bracket.tolerance() / 2;
      Vectors.copy(bracket.vector(), w);
      Vectors.combine(1 / gap, w, 0, w, z);
      // If the shift is past an eigenvalue, z comes back as a direction of lower curvature.
      ConjugateGradients.solve(
          bracket, gap - bracket.value(), 0, w, z, SOLVE_ACCURACY, () -> false);
      bracket.offer(z);
    }
  }
}
