package org.unsaddle.solver.internal.auto;

import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Preconditioner;
import org.unsaddle.solver.internal.run.Run;

/** Cheap first stretches on samples. Each moves x only if that lowers the full objective. */
final class Openings {
  private static final int SAMPLE_STEPS = 30;

  /** The sample's problem counts as solved once its gradient has fallen by this factor. */
  private static final double SOLVED_FALL = 3e-5;

  private Openings() {}

  /**
   * L-BFGS on one fixed sample, which costs a few passes in all. If that solves the sample's
   * problem, the whole is likely to be well conditioned, and Newton steps follow.
   */
  static void onSample(Run run, double[] x) {
    double startValue = valueUnlessStationary(run, x);
    if (Double.isNaN(startValue)) {
      return;
    }
    Batch sample = run.newBatch().draw(run.random(), run.oracle().traits().openingBatch());
    CurvaturePairs pairs = new CurvaturePairs(run.engine(), x.length, SAMPLE_STEPS);
    QuasiNewton descent = new QuasiNewton(run, sample, x, pairs);
    double enough =
        Math.max(run.eps(), SOLVED_FALL * pairs.vectors().norm(descent.current().gradient));
    boolean solved = false;
    for (int steps = 0; steps < SAMPLE_STEPS && !solved && descent.step(); steps++) {
      solved = pairs.vectors().norm(descent.current().gradient) <= enough;
      if (solved && steps == 0) {
        // One column's units drown the others, and that step may have saturated every row.
        return;
      }
    }
    if (moveIfLower(run, x, startValue, descent.current().x) && solved) {
      new SketchedNewton(run).descend(x);
    }
  }

  /** Adam on small batches, for as long as it gains quickly. */
  static void byAdam(Run run, double[] x) {
    boolean sampledStart = Double.isNaN(run.journal().bestValue());
    double startValue = sampledStart ? run.startValue() : valueUnlessStationary(run, x);
    if (Double.isNaN(startValue)) {
      return;
    }
    try (Preconditioner preconditioner =
        run.oracle().preconditioner(x, 0, run.random().nextLong())) {
      moveIfLower(run, x, startValue, new AveragedAdam(run, x, preconditioner).descend(startValue));
    }
  }

  /** The objective at x, or NaN if the gradient is already small. */
  private static double valueUnlessStationary(Run run, double[] x) {
    double[] gradient = new double[x.length];
    double value = run.oracle().evaluate(Batch.ALL, x, gradient);
    return Vectors.norm(gradient) <= run.eps() ? Double.NaN : value;
  }

  private static boolean moveIfLower(Run run, double[] x, double startValue, double[] reached) {
    double[] gradient = new double[x.length];
    boolean lower =
        run.oracle().evaluate(Batch.ALL, reached, gradient) < startValue
            && Vectors.isFinite(gradient);
    if (lower) {
      Vectors.copy(reached, x);
    }
    return lower;
  }
}
