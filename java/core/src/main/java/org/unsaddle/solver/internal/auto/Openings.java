package org.unsaddle.solver.internal.auto;

import java.util.function.Function;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Preconditioner;
import org.unsaddle.solver.internal.Run;

/** Cheap first stretches on samples. Each moves x only if that lowers the full objective. */
final class Openings {
  private static final int SAMPLE_STEPS = 30;

  private Openings() {}

  /** L-BFGS on one fixed sample, which costs a few passes in all. */
  static void onSample(Run run, double[] x) {
    attempt(
        run,
        x,
        startValue -> {
          Batch sample = run.newBatch().draw(run.random(), run.oracle().traits().openingBatch());
          QuasiNewton descent =
              new QuasiNewton(
                  run.oracle(), sample, x, new CurvaturePairs(run.engine(), x.length, 10));
          int steps = 0;
          while (steps < SAMPLE_STEPS && descent.step()) {
            steps++;
          }
          return descent.current().x;
        });
  }

  /** Adam on small batches, for as long as it gains quickly. */
  static void byAdam(Run run, double[] x) {
    attempt(
        run,
        x,
        startValue -> {
          try (Preconditioner preconditioner =
              run.oracle().preconditioner(x, 0, run.random().nextLong())) {
            return new AveragedAdam(run, x, preconditioner).descend(startValue);
          }
        });
  }

  private static void attempt(Run run, double[] x, Function<Double, double[]> stretch) {
    double[] gradient = new double[x.length];
    double startValue = run.oracle().evaluate(Batch.ALL, x, gradient);
    if (Vectors.norm(gradient) <= run.eps()) {
      return;
    }
    double[] reached = stretch.apply(startValue);
    if (run.oracle().evaluate(Batch.ALL, reached, gradient) < startValue
        && Vectors.isFinite(gradient)) {
      Vectors.copy(reached, x);
    }
  }
}
