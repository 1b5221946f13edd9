package org.unsaddle.problem.internal;

import org.unsaddle.linalg.internal.Vectors;

/** A gradient from central differences of values. */
public final class DifferenceGradient {
  private final Oracle oracle;
  private final double[] probe;

  /** Differences the values of {@code oracle}. */
  public DifferenceGradient(Oracle oracle) {
    this.oracle = oracle;
    this.probe = new double[oracle.dimension()];
  }

  /** Writes the gradient at x, from two values per unknown. */
  public void compute(double[] x, double[] gradient) {
    compute(x, DifferenceHessian.RADIUS, gradient);
  }

  /**
   * An estimate from above of the error in {@code gradient}, taken at x where f is {@code value}.
   */
  public double error(double[] x, double value, double[] gradient) {
    double[] finer = new double[x.length];
    compute(x, DifferenceHessian.RADIUS / 2, finer);
    return 2 * Vectors.distance(gradient, finer) + rounding(x.length, value);
  }

  /** What rounding the values alone can hide of a gradient. */
  public static double rounding(int dimension, double value) {
    return Math.sqrt(dimension) * Math.ulp(1.0) * Math.abs(value) / DifferenceHessian.RADIUS;
  }

  private void compute(double[] x, double radius, double[] gradient) {
    Vectors.copy(x, probe);
    for (int j = 0; j < x.length; j++) {
      double step = radius * Math.max(1, Math.abs(x[j]));
      gradient[j] = slope(x, j, step);
      // Next to the edge of the domain, only a step smaller than the unknown itself stays inside.
      if (!Double.isFinite(gradient[j]) && x[j] != 0) {
        gradient[j] = slope(x, j, radius * Math.abs(x[j]));
      }
    }
  }

  private double slope(double[] x, int j, double step) {
    double ahead = x[j] + step;
    double behind = x[j] - step;
    probe[j] = ahead;
    double rise = oracle.value(Batch.ALL, probe);
    probe[j] = behind;
    rise -= oracle.value(Batch.ALL, probe);
    probe[j] = x[j];
    return rise / (ahead - behind);
  }
}
