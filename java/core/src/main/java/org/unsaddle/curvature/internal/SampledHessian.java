package org.unsaddle.curvature.internal;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.Preconditioner;

/**
 * Forms the mean of |H_S| over a few small samples S. Where the terms' curvatures cancel, one
 * sample has eigenvalues near 0 by chance, and the mean does not.
 */
public final class SampledHessian {
  private static final int SAMPLES = 3;
  private static final int TERMS_PER_UNKNOWN = 8;
  private static final int FEWEST_TERMS = 128;
  private static final int BALANCING_ROUNDS = 10;

  /** The step of a one-sided difference, and the least eigenvalue that it resolves. */
  private static final double RESOLVED = 1e-7;

  private SampledHessian() {}

  /** The evaluations of single terms that {@link #magnitude} takes. */
  public static double evaluations(Oracle oracle) {
    return (oracle.dimension() + 1.0) * Math.min(oracle.terms(), SAMPLES * size(oracle));
  }

  /** The metric at x, plus shift·I; null if the Hessian is zero or not finite. */
  public static @Nullable Preconditioner magnitude(
      Oracle oracle, Engine engine, RandomGenerator random, double[] x, double shift) {
    int d = x.length;
    boolean whole = SAMPLES * size(oracle) >= oracle.terms();
    Batch batch = new Batch(oracle.terms(), engine);
    double[][] samples = new double[whole ? 1 : SAMPLES][];
    Arrays.setAll(
        samples, k -> form(oracle, whole ? Batch.ALL : batch.draw(random, size(oracle)), x));
    double[] roots = balance(samples, d);
    double largest = Vectors.maxAbs(roots);
    if (!(largest > 0 && Double.isFinite(largest))) {
      return null;
    }
    for (int j = 0; j < d; j++) {
      // An unknown that every sample missed takes short steps.
      for (int k = 0; roots[j] == 0 && k < samples.length; k++) {
        samples[k][j * d + j] = largest * largest;
      }
      roots[j] = roots[j] == 0 ? largest : roots[j];
    }
    double[] entries = meanMagnitude(samples, roots, engine);
    double[] scales = new double[d];
    for (int j = 0; j < d; j++) {
      entries[j * d + j] += shift;
      scales[j] = entries[j * d + j];
    }
    Matrix matrix = engine.matrix(d, d);
    matrix.write(entries);
    return FormedMetric.ifDefinite(matrix, scales, new double[d]);
  }

  private static long size(Oracle oracle) {
    return Math.max(FEWEST_TERMS, (long) TERMS_PER_UNKNOWN * oracle.dimension());
  }

  /** The symmetric part of one batch's Hessian, by rows. */
  private static double[] form(Oracle oracle, Batch batch, double[] x) {
    int d = x.length;
    double[] entries = new double[d * d];
    double[] column = new double[d];
    double[] gradient = new double[d];
    double[] probe = oracle.hasExactHessian() ? new double[d] : x.clone();
    if (!oracle.hasExactHessian()) {
      oracle.evaluate(batch, x, gradient);
    }
    for (int j = 0; j < d; j++) {
      if (oracle.hasExactHessian()) {
        probe[j] = 1;
        oracle.hessianProduct(batch, x, probe, column);
        probe[j] = 0;
      } else {
        probe[j] += RESOLVED * Math.max(1, Math.abs(x[j]));
        oracle.evaluate(batch, probe, column);
        Vectors.axpy(-1, gradient, column);
        Vectors.scale(1 / (probe[j] - x[j]), column);
        probe[j] = x[j];
      }
      for (int i = 0; i < d; i++) {
        entries[i * d + j] += column[i] / 2;
        entries[j * d + i] += column[i] / 2;
      }
    }
    return entries;
  }

  /** Ruiz's scaling, under which each row's largest entry is near 1; 0 for a row of zeros. */
  private static double[] balance(double[][] samples, int d) {
    double[] roots = new double[d];
    Arrays.fill(roots, 1);
    for (int round = 0; round < BALANCING_ROUNDS; round++) {
      double[] sizes = new double[d];
      for (double[] entries : samples) {
        for (int i = 0; i < d; i++) {
          for (int j = 0; j < d; j++) {
            double entry = Math.abs(entries[i * d + j]);
            sizes[i] = entry == 0 ? sizes[i] : Math.max(sizes[i], entry / roots[i] / roots[j]);
          }
        }
      }
      Arrays.setAll(roots, j -> roots[j] * Math.sqrt(sizes[j]));
    }
    return roots;
  }

  /** Takes each magnitude in the balanced units, so that it depends little on the user's. */
  private static double[] meanMagnitude(double[][] samples, double[] roots, Engine engine) {
    int d = roots.length;
    double[] mean = new double[d * d];
    try (Matrix sum = engine.matrix(d, d);
        Matrix vectors = engine.matrix(d, d)) {
      for (double[] entries : samples) {
        Arrays.setAll(entries, k -> entries[k] / roots[k / d] / roots[k % d]);
        vectors.write(entries);
        double[] values = vectors.eigen();
        for (int i = 0; i < d; i++) {
          vectors.rowRange(i, 1).scale(Math.sqrt(Math.max(Math.abs(values[i]), RESOLVED)));
        }
        sum.syrk(1.0 / samples.length, vectors, true, 1);
      }
      sum.read(mean);
    }
    Arrays.setAll(mean, k -> mean[k] * roots[k / d] * roots[k % d]);
    return mean;
  }
}
