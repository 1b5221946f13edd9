package org.unsaddle.solver.internal.stochastic;

import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.solver.internal.Run;

/** The estimator ∇f_I(x) − ∇f_I(x̃) + μ of SVRG and its relatives, and their plain epoch. */
public final class VarianceReduction {
  private final Run run;
  private final Course course;
  private final Batch batch;
  private final double[] anchor;
  private final double[] mu;
  private final double[] estimate;
  private final Tether none = new Tether(0);
  private boolean exact;

  /** An estimator with no anchor yet. */
  public VarianceReduction(Run run, Course course) {
    this.run = run;
    this.course = course;
    batch = run.newBatch();
    anchor = new double[run.dimension()];
    mu = new double[anchor.length];
    estimate = new double[anchor.length];
  }

  /** Takes the course's snapshot as x̃, with its gradient as μ. */
  public void anchorAtSnapshot() {
    Vectors.copy(course.point(), anchor);
    Vectors.copy(course.gradient(), mu);
    exact = course.batch().isAll();
  }

  /** Takes x as x̃, with its full gradient as μ. Returns μ, to be read only. */
  public double[] anchorAt(double[] x) {
    Vectors.copy(x, anchor);
    run.oracle().evaluate(Batch.ALL, x, mu);
    exact = true;
    return mu;
  }

  /** The estimate at x from {@code size} fresh terms, in a buffer that the caller may change. */
  public double[] at(double[] x, long size) {
    if (batch.draw(run.random(), size).isAll() && exact) {
      run.oracle().evaluate(batch, x, estimate);
    } else {
      run.oracle().gradientDifference(batch, x, anchor, estimate);
      Vectors.axpy(1, mu, estimate);
    }
    return estimate;
  }

  /** One epoch from the course's snapshot. */
  public void epoch(double[] x, long steps, long size, double step) {
    anchorAtSnapshot();
    descend(x, steps, size, step, none);
  }

  /** Proximal steps on f plus {@code tether}. Returns false if x is no longer finite. */
  public boolean descend(double[] x, long steps, long size, double step, Tether tether) {
    for (long t = 0; t < steps; t++) {
      double[] gradient = at(x, size);
      tether.pull(x, gradient);
      if (!course.move(x, step, gradient)) {
        return false;
      }
    }
    return true;
  }

  /** The length of an SCSG epoch: geometric with mean B/b, and possibly 0. */
  public long geometricLength(long bigBatch, long miniBatch) {
    double uniform = 1 - run.random().nextDouble();
    return (long) (Math.log(uniform) / -Math.log1p((double) miniBatch / bigBatch));
  }
}
