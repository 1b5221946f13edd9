package org.unsaddle.curvature.internal;

import java.util.Arrays;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.dense.Blas;

/**
 * An extreme Ritz pair of a Lanczos run. It is worked out here, by bisection and inverse iteration,
 * because loading a LAPACK takes longer than most sparse problems do.
 *
 * @param value the Ritz value
 * @param residual its residual norm, as the recurrence gives it
 * @param weights its vector in the Lanczos basis
 */
public record Ritz(double value, double residual, double[] weights) {
  private static final int BISECTIONS = 64;
  private static final int INVERSE_ITERATIONS = 3;

  /**
   * The lowest pair of the tridiagonal matrix T of some size, or with {@code sign} −1 the highest.
   * Entry k of {@code betas} joins rows k and k + 1. All is NaN if an entry is not finite.
   */
  public static Ritz extreme(double[] alphas, double[] betas, int size, int sign) {
    double[] diagonal = Arrays.copyOf(alphas, size);
    double[] beside = Arrays.copyOf(betas, size - 1);
    double[] weights = new double[size];
    if (!Vectors.isFinite(diagonal) || !Vectors.isFinite(beside)) {
      Arrays.fill(weights, Double.NaN);
      return new Ritz(Double.NaN, Double.NaN, weights);
    }
    double unit = sign * Blas.unit(Math.max(Vectors.maxAbs(diagonal), Vectors.maxAbs(beside)));
    Vectors.scale(1 / unit, diagonal);
    Vectors.scale(1 / unit, beside);
    // The entries are now below 2, so by Gershgorin's theorem the eigenvalues lie between these.
    double below = -8;
    double above = 8;
    double[] pivots = new double[size];
    for (int i = 0; i < BISECTIONS; i++) {
      double middle = (below + above) / 2;
      if (factor(diagonal, beside, middle, pivots)) {
        below = middle;
      } else {
        above = middle;
      }
    }
    factor(diagonal, beside, below - Math.ulp(1.0), pivots);
    // With these signs the eigenvector has no negative entry, so the start cannot miss it.
    weights[0] = 1;
    for (int k = 1; k < size; k++) {
      weights[k] = beside[k - 1] > 0 ? -weights[k - 1] : weights[k - 1];
    }
    for (int i = 0; i < INVERSE_ITERATIONS; i++) {
      solve(pivots, beside, weights);
      Vectors.normalize(weights);
    }
    return new Ritz(unit * above, Math.abs(betas[size - 1] * weights[size - 1]), weights);
  }

  /** Writes the pivots of T − shift·I = LDLᵀ, and returns whether all are positive. */
  private static boolean factor(double[] diagonal, double[] beside, double shift, double[] pivots) {
    pivots[0] = diagonal[0] - shift;
    for (int k = 1; k < pivots.length; k++) {
      if (!(pivots[k - 1] > 0)) {
        return false;
      }
      pivots[k] = diagonal[k] - shift - beside[k - 1] * beside[k - 1] / pivots[k - 1];
    }
    return pivots[pivots.length - 1] > 0;
  }

  private static void solve(double[] pivots, double[] beside, double[] x) {
    int last = x.length - 1;
    for (int k = 0; k < last; k++) {
      x[k + 1] -= beside[k] / pivots[k] * x[k];
    }
    x[last] /= pivots[last];
    for (int k = last - 1; k >= 0; k--) {
      x[k] = (x[k] - beside[k] * x[k + 1]) / pivots[k];
    }
  }
}
