package org.unsaddle.problem.internal;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.Objective;

/** A user's finite sum, or a single function as a sum of one term. */
final class TermsOracle extends UserOracle {
  private final Objective.BatchValueAndGradient function;
  private final Objective.@Nullable BatchHessianProduct hessian;
  private final double[] gradientCopy;
  private int[] everyTerm = new int[0];
  private int[] sample = new int[0];

  TermsOracle(
      Kind kind,
      int dimension,
      int terms,
      Objective.BatchValueAndGradient function,
      Objective.@Nullable BatchHessianProduct hessian) {
    super(kind, dimension, terms);
    this.function = function;
    this.hessian = hessian;
    this.gradientCopy = new double[dimension];
  }

  @Override
  public double evaluate(Batch batch, double[] x, double[] gradient) {
    // User code that keeps its output array must not hold one of the solver's.
    Arrays.fill(gradientCopy, 0);
    double value = function.evaluate(disposable(x), indices(batch), gradientCopy);
    Vectors.copy(gradientCopy, gradient);
    return value;
  }

  @Override
  public boolean hasExactHessian() {
    return hessian != null;
  }

  @Override
  public void hessianProduct(Batch batch, double[] x, double[] v, double[] out) {
    double[] direction = spareGradient();
    Vectors.copy(v, direction);
    Arrays.fill(gradientCopy, 0);
    Objects.requireNonNull(hessian)
        .multiply(disposable(x), indices(batch), direction, gradientCopy);
    Vectors.copy(gradientCopy, out);
  }

  private int[] indices(Batch batch) {
    if (batch.isAll()) {
      if (everyTerm.length == 0) {
        everyTerm = new int[(int) terms()];
      }
      for (int i = 0; i < everyTerm.length; i++) {
        everyTerm[i] = i;
      }
      return everyTerm;
    }
    if (sample.length != batch.count()) {
      sample = new int[batch.count()];
    }
    System.arraycopy(batch.indices(), 0, sample, 0, sample.length);
    return sample;
  }
}
