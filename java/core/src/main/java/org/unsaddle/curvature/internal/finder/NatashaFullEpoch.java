package org.unsaddle.curvature.internal.finder;

import java.util.Arrays;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;

/**
 * An epoch of Natasha's full method on ½zᵀ(H + shift·I)z − wᵀz, the application of Remark 1.1 in
 * Allen-Zhu, "Natasha: faster non-convex stochastic optimization via strongly non-convex
 * parameter". The mean is convex though its terms are not, and σ is its least eigenvalue.
 *
 * <p>Departures: x̂ is the average of a sub-epoch; a step averages a mini-batch; and p is at least
 * 1, m at least 2.
 */
final class NatashaFullEpoch {
  /** σαm in the proof of Theorem 1. */
  private static final double RETRACTION = 4;

  private final Probe probe;
  private final Batch batch;
  private final double[] x;
  private final double[] z;
  private final double[] sum;
  private final double[] product;

  NatashaFullEpoch(Probe probe) {
    this.probe = probe;
    batch = probe.newBatch();
    x = new double[probe.dimension()];
    z = new double[x.length];
    sum = new double[x.length];
    product = new double[x.length];
  }

  /**
   * Leaves in {@code xHat} the move from the snapshot, whose gradient is {@code mu}.
   *
   * @param smoothness a bound on ‖H‖
   * @param noise by how much a term's Hessian may differ from H
   */
  void run(
      double[] mu,
      double shift,
      double sigma,
      long size,
      double smoothness,
      double noise,
      double[] xHat) {
    double steps = (double) probe.terms() / size;
    double alpha = 1 / (smoothness + shift);
    double p = Math.ceil(steps * sigma * alpha / RETRACTION);
    if (probe.isPaper()) {
      double upper = smoothness + noise + shift;
      double lower = Math.max(sigma, smoothness + noise - shift);
      p = Math.max(1, Math.floor(Math.cbrt(sigma / upper * sigma / lower * steps / 24)));
      alpha = Math.min(RETRACTION * p / (sigma * steps), 1 / (2 * upper + 4 * sigma));
    }
    double m = Math.max(2, Math.ceil(steps / p));
    Arrays.fill(xHat, 0);
    for (long s = 0; s < p; s++) {
      Vectors.copy(xHat, x);
      Vectors.copy(xHat, z);
      Vectors.copy(xHat, sum);
      for (long t = 1; t < m; t++) {
        probe.products().multiply(batch.draw(probe.search().random(), size), x, product);
        for (int j = 0; j < x.length; j++) {
          z[j] -= alpha * (product[j] + shift * x[j] + mu[j] + 2 * sigma * (x[j] - xHat[j]));
          x[j] = (z[j] + xHat[j]) / 2;
          sum[j] += x[j];
        }
      }
      Vectors.combine(1 / m, sum, 0, sum, xHat);
    }
  }
}
