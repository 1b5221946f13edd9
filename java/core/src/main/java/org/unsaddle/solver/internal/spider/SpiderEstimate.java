package org.unsaddle.solver.internal.spider;

import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Oracle;

/**
 * The stochastic path-integrated differential estimator of Fang, Li, Lin and Zhang: a gradient that
 * is carried along a path by adding sampled differences, v += ∇f_S(x_k) − ∇f_S(x_{k−1}).
 */
public final class SpiderEstimate {
  /** An estimator of ∇f(x) − ∇f(y). */
  @FunctionalInterface
  public interface Change {
    /** Writes the estimate into {@code out}. */
    void between(double[] x, double[] y, double[] out);
  }

  private final Oracle oracle;
  private final double[] v;
  private final double[] previous;
  private final double[] difference;
  private boolean exact;

  /** An estimator of the gradient of {@code oracle}. */
  public SpiderEstimate(Oracle oracle) {
    this.oracle = oracle;
    v = new double[oracle.dimension()];
    previous = new double[v.length];
    difference = new double[v.length];
  }

  /** Starts a path at x, where {@code gradient} is the mean gradient of {@code batch}. */
  public void restart(double[] x, double[] gradient, Batch batch) {
    Vectors.copy(gradient, v);
    Vectors.copy(x, previous);
    exact = batch.isAll();
  }

  /** Extends the path to x, with the difference of the gradients of {@code batch}. */
  public void advance(double[] x, Batch batch) {
    exact &= batch.isAll();
    if (exact) {
      // The differences telescope, so one gradient does the work of two.
      oracle.evaluate(batch, x, v);
    } else {
      oracle.gradientDifference(batch, x, previous, difference);
      Vectors.axpy(1, difference, v);
    }
    Vectors.copy(x, previous);
  }

  /** Extends the path to x, with another unbiased {@code estimate} of the gradient's change. */
  public void advance(double[] x, Change estimate) {
    exact = false;
    estimate.between(x, previous, difference);
    Vectors.axpy(1, difference, v);
    Vectors.copy(x, previous);
  }

  /** The estimate, to be read only. */
  public double[] vector() {
    return v;
  }

  /** The norm of the estimate. */
  public double norm() {
    return Vectors.norm(v);
  }
}
