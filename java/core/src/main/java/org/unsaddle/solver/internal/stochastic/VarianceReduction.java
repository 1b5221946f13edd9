package org.unsaddle.solver.internal.stochastic;

import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.solver.internal.run.Run;

/** The estimator ∇f_I(x) − ∇f_I(x̃) + μ of SVRG and its relatives, and their plain epoch. */
public final class VarianceReduction {
  private final Run run;
  private final Oracle oracle;
  private final Snapshot snapshot;
  private final StepRule stepRule;
  private final Batch batch;
  private final double[] anchor;
  private final double[] mu;
  private final double[] estimate;
  private final BallPenalty none = new BallPenalty(0);
  private boolean exact;

  /** An estimator for {@code method}, with no anchor yet. */
  public VarianceReduction(Method method) {
    run = method.run;
    oracle = method.oracle;
    snapshot = method.snapshot;
    stepRule = method.stepRule;
    batch = run.newBatch();
    anchor = new double[run.dimension()];
    mu = new double[anchor.length];
    estimate = new double[anchor.length];
  }

  /** Takes the snapshot as x̃, with its gradient as μ. */
  public void anchorAtSnapshot() {
    Vectors.copy(snapshot.point(), anchor);
    Vectors.copy(snapshot.gradient(), mu);
    exact = snapshot.batch().isAll();
  }

  /** Takes x as x̃, with its full gradient as μ. Returns μ, to be read only. */
  public double[] anchorAt(double[] x) {
    Vectors.copy(x, anchor);
    oracle.evaluate(Batch.ALL, x, mu);
    exact = true;
    return mu;
  }

  /** The estimate at x from {@code size} fresh terms, in a buffer that the caller may change. */
  public double[] at(double[] x, long size) {
    if (batch.draw(run.random(), size).isAll() && exact) {
      oracle.evaluate(batch, x, estimate);
    } else {
      oracle.gradientDifference(batch, x, anchor, estimate);
      Vectors.axpy(1, mu, estimate);
    }
    return estimate;
  }

  /** The same from the terms' gradients alone, with no anchor. */
  public double[] plainAt(double[] x, long size) {
    oracle.evaluate(batch.draw(run.random(), size), x, estimate);
    return estimate;
  }

  /** One epoch from the snapshot, whose steps may {@link StepRule#taper taper}. */
  public void epoch(double[] x, long steps, long size, double step) {
    anchorAtSnapshot();
    boolean finite = true;
    for (long t = 0; t < steps && finite; t++) {
      finite = stepRule.move(x, step * stepRule.taper((double) t / steps), at(x, size));
    }
  }

  /** One epoch from the snapshot, which ends on the mean of the iterates of its second half. */
  public void averagedEpoch(double[] x, long steps, long size, double step) {
    anchorAtSnapshot();
    descend(x, steps / 2, size, step, none);
    double[] mean = x.clone();
    for (long t = 1; t <= steps - steps / 2 && Vectors.isFinite(x); t++) {
      stepRule.move(x, step, at(x, size));
      Vectors.combine(1 - 1.0 / t, mean, 1.0 / t, x, mean);
    }
    Vectors.copy(mean, x);
  }

  /** Proximal steps on f plus {@code penalty}. Returns false if x is no longer finite. */
  public boolean descend(double[] x, long steps, long size, double step, BallPenalty penalty) {
    for (long t = 0; t < steps; t++) {
      double[] gradient = at(x, size);
      penalty.addGradient(x, gradient);
      if (!stepRule.move(x, step, gradient)) {
        return false;
      }
    }
    return true;
  }

  /** The length of an SCSG epoch: geometric with the given mean, and possibly 0. */
  public long geometricLength(double mean) {
    double uniform = 1 - run.random().nextDouble();
    return (long) (Math.log(uniform) / -Math.log1p(1 / mean));
  }
}
