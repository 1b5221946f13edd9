package org.unsaddle.solver.internal.auto;

import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.solver.internal.run.Ending;
import org.unsaddle.solver.internal.run.Run;

/**
 * Quasi-Newton steps on a sample of the stream, then on a fresh one four times as large, until the
 * gradient is small on a sample that the steps have not seen.
 */
final class StreamDescent {
  private static final long FIRST_SAMPLE = 256;
  private static final long LARGEST_SAMPLE = 1L << 26;
  private static final int STEPS_PER_SAMPLE = 50;

  private long size;

  /** A fresh sample of the size reached so far. */
  Batch sample(Run run) {
    return run.newBatch().draw(run.random(), size);
  }

  Ending descend(Run run, double[] x) {
    // After an escape the gradient is large again, and smaller samples see it.
    size = Math.max(Math.max(FIRST_SAMPLE, 8L * x.length), size / 256);
    double previous = 0;
    while (size <= LARGEST_SAMPLE) {
      Batch batch = sample(run);
      Descent descent =
          !run.proximal().isSeparable()
              ? new ProximalQuasiNewton(run, batch, x)
              : new QuasiNewton(run, batch, x, Lbfgs.affordablePairs(run));
      double first = report(run, descent.current(), x);
      if (!Double.isFinite(first)) {
        return Ending.NON_FINITE;
      }
      if (first <= run.eps() / 2) {
        return Ending.CONVERGED;
      }
      double norm = first;
      for (int i = 0;
          i < STEPS_PER_SAMPLE && norm > Math.max(first / 100, run.eps() / 16) && descent.step();
          i++) {
        norm = report(run, descent.current(), x);
      }
      // While fresh samples confirm the progress, it is not their noise that holds it back.
      size *= first < previous / 10 ? 1 : 4;
      previous = first;
    }
    return Ending.STALLED;
  }

  private static double report(Run run, Iterate at, double[] x) {
    Vectors.copy(at.x, x);
    double norm = run.proximal().stationarity(x, at.gradient);
    run.advance(x, at.value, norm);
    return norm;
  }
}
