package org.unsaddle.solver.internal.auto;

import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Preconditioner;
import org.unsaddle.solver.internal.run.Run;

/**
 * Preconditioned L-BFGS on the unknowns that an L1 term leaves free, for as long as it is brisk.
 * Where the columns are nearly independent, it does all the work.
 */
final class QuasiNewtonOpening {
  /** Each round of so many steps must gain at most this share of what the one before it did. */
  private static final int ROUND = 4;

  private static final double BRISK = 0.2;

  /** Under the default ε, it ends when it predicts this share of the resolution. */
  private static final double SETTLED = 0.1;

  /** The metric is built at the start and after this step. Later, curvatures change little. */
  private static final int LAST_BUILD = 3;

  /** A point is handed on only if the last round gained less than this share of the whole fall. */
  private static final double NEAR = 0.01;

  private static final int PAIRS = 6;
  private static final int MOST_TRIALS = 3;

  private QuasiNewtonOpening() {}

  /**
   * Returns whether x has converged. If it gives up far from the minimum, x stays as it was: rough
   * steps leave large weights on rare columns, from which Newton's method recovers slowly.
   */
  static boolean converges(Run run, double[] x) {
    boolean given = run.options().eps().isPresent();
    QuasiNewton descent =
        new QuasiNewton(run, Batch.ALL, x, new CurvaturePairs(run.engine(), x.length, PAIRS));
    descent.limitTrials(MOST_TRIALS);
    double start = descent.current().value + run.proximal().value(x);
    Preconditioner metric = null;
    double roundStart = Double.POSITIVE_INFINITY;
    double roundGain = Double.POSITIVE_INFINITY;
    try {
      for (int steps = 0; ; steps++) {
        Iterate at = descent.current();
        double norm = run.accept(at.x, at.value, at.gradient);
        double value = at.value + run.proximal().value(at.x);
        if (norm == 0
            || (given
                ? norm <= run.eps()
                : descent.predicted() <= SETTLED * run.resolution(value))) {
          Vectors.copy(at.x, x);
          return true;
        }
        if (steps % ROUND == 0) {
          double before = roundGain;
          roundGain = roundStart - value;
          roundStart = value;
          if (roundGain < NEAR * (start - value)) {
            Vectors.copy(at.x, x);
          }
          if (steps > 0 && !(roundGain > 0 && roundGain < BRISK * before)) {
            return false;
          }
        }
        if (steps == 0 || steps == LAST_BUILD) {
          close(metric);
          metric = run.oracle().preconditioner(at.x, 0, run.random().nextLong());
        }
        if (!descent.step(metric)) {
          return false;
        }
      }
    } finally {
      close(metric);
    }
  }

  private static void close(@Nullable Preconditioner metric) {
    if (metric != null) {
      metric.close();
    }
  }
}
