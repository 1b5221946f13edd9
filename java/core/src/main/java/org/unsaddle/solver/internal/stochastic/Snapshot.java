package org.unsaddle.solver.internal.stochastic;

import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Kind;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.solver.internal.metric.Variables;
import org.unsaddle.solver.internal.run.Run;

/**
 * The point, value and gradient that open an epoch, and a trial point on the same terms. They are
 * kept and judged in the user's variables, and shown to the method in its own.
 */
public final class Snapshot {
  private final Run run;
  private final BatchSize size;
  private final Batch batch;
  private final double[] noiseSample;
  private final @Nullable Variables variables;
  private final double[] origin;
  private final double[] metricGradient;
  private double noiseRatio = Double.NaN;
  SampledPoint kept;
  SampledPoint trial;

  Snapshot(Run run, Oracle oracle, BatchSize size, @Nullable Variables variables) {
    this.variables = variables;
    origin = new double[variables == null ? 0 : run.dimension()];
    metricGradient = new double[origin.length];
    this.run = run;
    this.size = size;
    batch = run.newBatch();
    noiseSample = new double[run.dimension()];
    kept = new SampledPoint(oracle, run.proximal());
    trial = new SampledPoint(oracle, run.proximal());
  }

  /** The point of the snapshot, to be read only. */
  public double[] point() {
    return variables == null ? kept.x : origin;
  }

  /** The gradient at the snapshot, to be read only. */
  public double[] gradient() {
    return variables == null ? kept.gradient : metricGradient;
  }

  /** {@link #norm()} in the method's variables. */
  public double slope() {
    return variables == null ? kept.norm : Vectors.norm(metricGradient);
  }

  /** The same, in units in which the sampling noise is as large as in the user's variables. */
  double signal() {
    return noiseRatio > 0 && Double.isFinite(noiseRatio) ? slope() * noiseRatio : kept.norm;
  }

  /** Brings the gradient into the method's variables, after either has changed. */
  void express() {
    if (variables != null) {
      Vectors.copy(kept.gradient, metricGradient);
      variables.metric().fromUser(metricGradient);
      noiseRatio = Double.NaN;
      if (!kept.isExact()) {
        double[] noise = noiseSample.clone();
        variables.metric().fromUser(noise);
        noiseRatio = Vectors.norm(noiseSample) / Vectors.norm(noise);
      }
    }
  }

  /** The norm of the gradient, or of the gradient mapping, in the user's variables. */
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
      express();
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
    Vectors.copy(kept.gradient, noiseSample);
    kept.evaluate(batch);
    share += kept.isExact() ? 0 : 1.0 / kept.size;
    Vectors.axpy(-1, kept.gradient, noiseSample);
    size.observe(Vectors.dot(noiseSample, noiseSample) / share);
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
