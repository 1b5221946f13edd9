package org.unsaddle.claims;

import org.unsaddle.problem.Objective;
import org.unsaddle.solver.Options;
import org.unsaddle.solver.Parameters;

/**
 * A finite sum that is hard in the way that the theorems' bounds assume: a long slope, never flat
 * enough to stop on, that ripples with curvature ±σ and ends in a bowl. Half the terms add x²/2 and
 * half subtract it, so each is L-smooth with L = 2.
 *
 * @param terms n, which is even
 * @param sigma the ripples' curvature, at most 1
 * @param length where the slope ends
 */
record Washboard(int terms, double sigma, double length) {
  static final double L = 2;

  /** The slope is between 3 and 9 times this. */
  static final double EPS = 1.0 / 6;

  /** The evaluations that a solver takes from the top to the bowl. */
  double cost(String solver, Parameters source, long seed) {
    Options options = Measure.options(solver, EPS, 1, seed).withParameters(source);
    if (source == Parameters.PAPER) {
      options =
          options.withParameter("L", L).withParameter("sigma", sigma).withParameter("gap", length);
    }
    return Measure.cost(this::objective, new double[1], options);
  }

  Objective objective(Measure.Tally tally) {
    return Objective.finiteSum(
        1,
        terms,
        (x, batch, gradient) -> {
          tally.add(batch.length);
          int signs = 0;
          for (int term : batch) {
            signs += term % 2 * 2 - 1;
          }
          double noise = (double) signs / batch.length;
          double along = Math.min(x[0], length);
          double beyond = x[0] - along;
          double slope = -1 - StrictMath.sin(2 * sigma * along) / 2;
          gradient[0] = slope + beyond + noise * x[0];
          double height = StrictMath.cos(2 * sigma * along) / (4 * sigma) - along;
          return height + beyond * (slope + beyond / 2) + noise * x[0] * x[0] / 2;
        });
  }
}
