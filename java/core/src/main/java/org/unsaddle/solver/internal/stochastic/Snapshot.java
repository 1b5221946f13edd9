package org.unsaddle.solver.internal.stochastic;

import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Kind;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.solver.internal.run.Run;

/** The point, value and gradient that open an epoch, and a trial point on the same terms. */
public final class Snapshot {
  private final Run run;
  private final BatchSize size;
  private final Batch batch;
  private final double[] earlierGradient;
  SampledPoint kept;
  SampledPoint trial;

  Snapshot(Run run, Oracle oracle, BatchSize size) {
    this.run = run;
    this.size = size;
    batch = run.newBatch();
    earlierGradient = new double[run.dimension()];
    kept = new SampledPoint(oracle, run.proximal());
    trial = new SampledPoint(oracle, run.proximal());
  }

  /** The point of the snapshot, to be read only. */
  public double[] point() {
    return kept.x;
  }

  /** The gradient at the snapshot, to be read only. */
  public double[] gradient() {
    return kept.gradient;
  }

  /** The norm of the gradient, or of the gradient mapping, at the snapshot. */
  public double norm() {
    return kept.norm;
  }

  /** The objective at the snapshot, on {@link #batch()}. */
  public double value() {
    return kept.value;
  }

  /** The terms of the snapshot. */
  public Batch batch() {
    return batch;
  }

  /** Whether the gradient at the snapshot is at most ε. */
  public boolean isStationary() {
    return isWithin(run.eps());
  }

  /** Whether the gradient is at most {@code tolerance}. A finite sum confirms it on all terms. */
  public boolean isWithin(double tolerance) {
    if (!(kept.norm <= tolerance && size.noise(kept.size) <= run.eps() / 2)) {
      return false;
    }
    if (!kept.isExact() && run.oracle().kind() != Kind.STREAM) {
      kept.evaluate(batch.draw(run.random(), Batch.UNLIMITED));
      report();
      if (!(kept.norm <= tolerance)) {
        size.widen();
        return false;
      }
    }
    return true;
  }

  /** Evaluates the kept point on a new batch. Two samples at one point also tell the variance. */
  void reevaluate() {
    double share = (kept.isExact() ? 0 : 1.0 / kept.size);
    Vectors.copy(kept.gradient, earlierGradient);
    kept.evaluate(batch);
    share += kept.isExact() ? 0 : 1.0 / kept.size;
    size.observe(Math.pow(Vectors.distance(kept.gradient, earlierGradient), 2) / share);
  }

  void evaluateTrial(double[] x) {
    Vectors.copy(x, trial.x);
    trial.evaluate(batch);
  }

  void keepTrial() {
    SampledPoint spare = kept;
    kept = trial;
    trial = spare;
  }

  /** Tells the run of the kept point. */
  void report() {
    if (kept.isExact()) {
      run.accept(kept.x, kept.smooth, kept.gradient);
      // Accepting may have refitted the step of the gradient mapping.
      kept.norm = run.proximal().stationarity(kept.x, kept.gradient);
    } else {
      run.advance(kept.x, kept.smooth, kept.norm);
    }
  }
}
