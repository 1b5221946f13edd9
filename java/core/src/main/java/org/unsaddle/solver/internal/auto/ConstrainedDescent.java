package org.unsaddle.solver.internal.auto;

import org.jspecify.annotations.Nullable;
import org.unsaddle.certificate.internal.Improvement;
import org.unsaddle.certificate.internal.LocalModel;
import org.unsaddle.certificate.internal.ModelSteps;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.solver.internal.run.Ending;
import org.unsaddle.solver.internal.run.Run;

/**
 * The descent under a term that couples the unknowns. Its proximal map knows only raw units, so
 * whenever those steps are slow, the local model takes one in the metric.
 */
final class ConstrainedDescent {
  private final Run run;
  private final MetricSchedule schedule;

  ConstrainedDescent(Run run) {
    this.run = run;
    schedule = new MetricSchedule(run, false);
  }

  Ending descend(double[] x) {
    StallWatch watch = new StallWatch();
    Descent descent = new ProximalQuasiNewton(run, Batch.ALL, x);
    while (true) {
      Iterate at = descent.current();
      Vectors.copy(at.x, x);
      double norm = run.accept(x, at.value, at.gradient);
      if (norm + run.proximal().stationarityError(x) <= run.eps() || norm == 0) {
        return Ending.CONVERGED;
      }
      boolean stalled = watch.hasStalled(at.value + run.proximal().value(x), norm);
      boolean due = schedule.isDue();
      if (stalled || due || !descent.step()) {
        double[] better = modelStep(at, norm);
        if (better != null) {
          descent = new ProximalQuasiNewton(run, Batch.ALL, better);
        } else if (stalled || !due) {
          return stalled ? Ending.STALLED : descent.failure();
        }
      }
    }
  }

  /** A lower point or, where rounding hides the values, one with half the gradient; or null. */
  private double @Nullable [] modelStep(Iterate at, double norm) {
    double before = run.passes();
    try (LocalModel model = schedule.modelAt(at, true)) {
      Improvement better = ModelSteps.improvement(model);
      if (better != null || run.options().eps().isEmpty() || !model.isFinite()) {
        return better == null ? null : better.x();
      }
      double[] target = ModelSteps.target(model);
      double[] gradient = new double[target.length];
      double rise = run.oracle().evaluate(Batch.ALL, target, gradient) - at.value;
      boolean flatter = run.proximal().stationarity(target, gradient) < norm / 2;
      return flatter && rise <= 1e-10 * Math.abs(at.value) ? target : null;
    } finally {
      schedule.built(run.passes() - before);
    }
  }
}
