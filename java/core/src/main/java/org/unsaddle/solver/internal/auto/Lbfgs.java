package org.unsaddle.solver.internal.auto;

import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.solver.internal.Driver;
import org.unsaddle.solver.internal.Ending;
import org.unsaddle.solver.internal.Run;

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
    CurvaturePairs pairs = new CurvaturePairs(x.length, memory(run, 10));
    QuasiNewton descent = new QuasiNewton(run.oracle(), Batch.ALL, x, pairs);
    StallWatch watch = new StallWatch();
    while (true) {
      Iterate at = descent.current();
      Vectors.copy(at.x, x);
      double norm = run.accept(x, at.value, at.gradient);
      if (norm <= run.eps()) {
        return Ending.CONVERGED;
      }
      if (watch.hasStalled(at.value, norm)) {
        return Ending.STALLED;
      }
      if (!descent.step(null)) {
        return descent.failure();
      }
    }
  }

  /** The number of pairs to keep. */
  static int memory(Run run, double otherwise) {
    return (int) Math.min(1000, Math.ceil(run.tuning().get("memory", () -> otherwise)));
  }
}
