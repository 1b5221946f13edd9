package org.unsaddle.problem.internal;

import java.util.function.ToDoubleFunction;

/** A user's function without a gradient. A run supplies the gradient by differences. */
final class ValuesOracle extends UserOracle {
  private final ToDoubleFunction<double[]> function;

  ValuesOracle(int dimension, ToDoubleFunction<double[]> function) {
    super(Kind.VALUES_ONLY, dimension, 1);
    this.function = function;
  }

  @Override
  public double value(Batch batch, double[] x) {
    return function.applyAsDouble(disposable(x));
  }

  @Override
  public double evaluate(Batch batch, double[] x, double[] gradient) {
    throw new IllegalStateException("this problem has no gradient");
  }
}
