package org.unsaddle.solver.internal.auto;

import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.solver.internal.run.Driver;
import org.unsaddle.solver.internal.run.Ending;
import org.unsaddle.solver.internal.run.Run;

/**
 * L-BFGS: Liu and Nocedal, "On the limited memory BFGS method for large scale optimization", with a
 * strong Wolfe line search. It is first-order, and stops on a saddle as readily as on a minimum.
 *
 * <p>Departures: (1) the line search goes by slopes where rounding hides the change in value; (2) a
 * failed search drops the memory and tries once more.
 */
public final class Lbfgs implements Driver {
  @Override
  public Ending descend(Run run, double[] x) {
    return follow(run, new QuasiNewton(run, Batch.ALL, x, pairs(run, 10)), x);
  }

  /** Steps on the full objective until the gradient is small, keeping x at the newest iterate. */
  private static Ending follow(Run run, Descent descent, double[] x) {
    StallWatch watch = new StallWatch();
    while (true) {
      Iterate at = descent.current();
      Vectors.copy(at.x, x);
      double norm = run.accept(x, at.value, at.gradient);
      if (norm <= run.eps()) {
        return Ending.CONVERGED;
      }
      if (watch.hasStalled(at.value + run.proximal().value(x), norm)) {
        return Ending.STALLED;
      }
      if (!descent.step()) {
        return descent.failure();
      }
    }
  }

  /** An empty memory of the size that the user fixed, or else of {@code capacity} pairs. */
  static CurvaturePairs pairs(Run run, double capacity) {
    double size = Math.ceil(run.tuning().get("memory", () -> Math.ceil(capacity)));
    return new CurvaturePairs(run.engine(), run.dimension(), (int) Math.min(1000, size));
  }

  /** An empty memory as long as pays: its upkeep should stay below the cost of a pass. */
  static CurvaturePairs affordablePairs(Run run) {
    double perPair = 8.0 * run.dimension();
    double affordable = Math.max(run.oracle().traits().passCost(), 2e5) / perPair;
    return pairs(run, Math.max(4, Math.min(run.dimension() > 1_000_000 ? 6 : 30, affordable)));
  }
}
