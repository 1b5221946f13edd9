package org.unsaddle.solver.internal.auto;

import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Oracle;

/** A point with its value and gradient. */
final class Iterate {
  final double[] x;
  final double[] gradient;
  double value;

  Iterate(int dimension) {
    x = new double[dimension];
    gradient = new double[dimension];
  }

  /** Evaluates at {@link #x}. Returns whether the value is finite. */
  boolean evaluate(Oracle oracle, Batch batch) {
    value = oracle.evaluate(batch, x, gradient);
    return Double.isFinite(value);
  }

  void copyFrom(Iterate other) {
    Vectors.copy(other.x, x);
    Vectors.copy(other.gradient, gradient);
    value = other.value;
  }
}
