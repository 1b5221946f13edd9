package org.unsaddle.solver.internal.stochastic;

import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.proximal.ProximalTerm;

/** A point with its value and gradient on one batch. */
final class SampledPoint {
  /** Changes of the value below this share of it are left to the gradients to judge. */
  private static final double DROWNED = 1e-12;

  private final Oracle oracle;
  private final ProximalTerm proximal;
  final double[] x;
  final double[] gradient;

  /** The smooth part of the value. */
  double smooth = Double.NaN;

  double value = Double.NaN;

  /** The norm of the gradient, or of the gradient mapping. */
  double norm = Double.NaN;

  /** The size of the batch. */
  long size;

  SampledPoint(Oracle oracle, ProximalTerm proximal) {
    this.oracle = oracle;
    this.proximal = proximal;
    x = new double[oracle.dimension()];
    gradient = new double[x.length];
  }

  /** Evaluates {@link #x} on {@code batch}. The objective never sees a point that is not finite. */
  void evaluate(Batch batch) {
    size = batch.sizeOf(oracle.terms());
    value = Double.NaN;
    norm = Double.NaN;
    if (Vectors.isFinite(x)) {
      smooth = oracle.evaluate(batch, x, gradient);
      value = smooth + proximal.value(x);
      norm = Vectors.isFinite(gradient) ? proximal.stationarity(x, gradient) : Double.NaN;
    }
  }

  boolean isFinite() {
    return Double.isFinite(value) && Double.isFinite(norm);
  }

  boolean isExact() {
    return size == oracle.terms();
  }

  /** Whether this point is higher than {@code other}, which was evaluated on the same batch. */
  boolean isAbove(SampledPoint other) {
    if (Math.abs(value - other.value) > DROWNED * Math.abs(other.value)) {
      return value > other.value;
    }
    if (proximal.isPresent()) {
      return norm > other.norm;
    }
    // The trapezoidal rule is exact on a quadratic, and does not suffer from cancellation.
    double rise = 0;
    for (int j = 0; j < x.length; j++) {
      rise += (gradient[j] + other.gradient[j]) * (x[j] - other.x[j]);
    }
    return rise > 0;
  }
}
