package org.unsaddle.solver.internal.auto;

import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.ProximalNewton;
import org.unsaddle.solver.internal.run.Run;

/**
 * Newton's method under an L1 term, for a model that can solve the subproblem itself: Lee, Sun and
 * Saunders, "Proximal Newton-type methods for minimizing composite functions".
 *
 * <p>Departure: after a step that had to be cut, the model is damped until steps hold again.
 */
final class ProximalNewtonDescent {
  /** A subproblem may be left with this share of what the objective resolves. */
  private static final double LEFT = 1e-4;

  private static final double FIRST_DAMPING = 0.03;
  private static final double LEAST_DAMPING = 1e-4;
  private static final double DAMPING_FACTOR = 10;
  private static final double DECREASE = 1e-4;
  private static final double SHORTEST_STEP = 1e-10;
  private static final int MOST_STEPS = 100;

  private final Run run;
  private final Iterate at;
  private final double[] target;

  private ProximalNewtonDescent(Run run) {
    this.run = run;
    at = new Iterate(run.dimension());
    target = new double[run.dimension()];
  }

  /** Returns whether x has converged. If not, x is no higher, and another method must go on. */
  static boolean converges(Run run, double[] x) {
    ProximalNewton method = run.proximalNewton();
    if (method == null) {
      return false;
    }
    return (method.isCostly() && QuasiNewtonOpening.converges(run, x))
        || new ProximalNewtonDescent(run).descend(method, x);
  }

  private boolean descend(ProximalNewton method, double[] x) {
    boolean given = run.options().eps().isPresent();
    Vectors.copy(x, at.x);
    at.evaluate(run.oracle(), Batch.ALL);
    double norm = run.accept(x, at.value, at.gradient);
    double damping = method.isCostly() ? FIRST_DAMPING : 0;
    for (int steps = 0; steps < MOST_STEPS && norm > (given ? run.eps() : 0); steps++) {
      double value = at.value + run.proximal().value(x);
      double goal = given ? 0 : run.resolution(value);
      double fall = method.minimise(x, at.gradient, damping, LEFT * goal, target);
      double step = fall >= 0 ? search(x, value, fall) : 0;
      if (step == 0) {
        return false;
      }
      Vectors.copy(at.x, x);
      double before = norm;
      norm = run.accept(x, at.value, at.gradient);
      if (!given && fall <= goal && damping == 0) {
        return true;
      }
      if (fall <= LineSearch.NOISE * value && norm >= before && damping == 0) {
        return false;
      }
      damping =
          step < 1 ? Math.max(FIRST_DAMPING, damping * DAMPING_FACTOR) : damping / DAMPING_FACTOR;
      damping = damping < LEAST_DAMPING ? 0 : damping;
    }
    return norm <= (given ? run.eps() : 0);
  }

  /** Returns the share of the way that it took, or 0. All of it gives the target's exact zeros. */
  private double search(double[] x, double value, double fall) {
    for (double step = 1; step >= SHORTEST_STEP; step /= 3) {
      Vectors.combine(1 - step, x, step, target, at.x);
      at.evaluate(run.oracle(), Batch.ALL);
      double rise = at.value + run.proximal().value(at.x) - value;
      if (rise <= LineSearch.NOISE * value - DECREASE * step * fall
          && Vectors.isFinite(at.gradient)) {
        return step;
      }
    }
    return 0;
  }
}
