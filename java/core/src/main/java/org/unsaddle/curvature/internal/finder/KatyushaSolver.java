package org.unsaddle.curvature.internal.finder;

import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Hessian;

/**
 * Solves (H + shift·I)z = w on a finite sum by Katyusha X: Allen-Zhu, "Katyusha X: practical
 * momentum method for stochastic sum-of-nonconvex optimization".
 *
 * <p>Departures: (1) the batch doubles, and the best iterate is taken up again, when an epoch
 * diverges or several gain nothing; (2) once batches are no cheaper than all terms, conjugate
 * gradients finish the solve. On request a {@link NatashaFullEpoch} takes the place of the epoch
 * and its momentum.
 */
final class KatyushaSolver {
  private static final double DIVERGENCE = 8;
  private static final int PATIENCE = 3;
  private static final int FEWEST_STEPS = 8;

  /** Curvature below this share of the shift means that the shift is on or past an eigenvalue. */
  private static final double SINGULAR = 0.05;

  private final Probe probe;
  private final Hessian hessian;
  private final double smoothness;
  private final Batch batch;
  private final double[] product;
  private final double[] offset;
  private final @Nullable NatashaFullEpoch natasha;
  private double noise = Double.NaN;
  private double growth = 1;

  KatyushaSolver(Probe probe, Hessian hessian, double smoothness, boolean byNatasha) {
    natasha = byNatasha ? new NatashaFullEpoch(probe) : null;
    this.probe = probe;
    this.hessian = hessian;
    this.smoothness = smoothness;
    batch = probe.newBatch();
    product = new double[probe.dimension()];
    offset = new double[probe.dimension()];
  }

  /**
   * As {@link ConjugateGradients#solve}, where the shifted matrix's eigenvalues are thought to
   * exceed {@code gap}.
   */
  double solve(double shift, double gap, double[] w, double[] z, double target) {
    if (probe.canSample() && probe.terms() != Batch.UNLIMITED) {
      noise = probe.products().noise(w, 8 * probe.smallestBatch());
      for (; batchSize(shift, gap) * FEWEST_STEPS <= probe.terms(); growth *= 2) {
        double residual = descend(shift, gap, w, z, target);
        if (!(residual > target) || probe.remaining() <= 0) {
          return residual;
        }
      }
    }
    return ConjugateGradients.solve(
        hessian, shift, SINGULAR * shift, w, z, target, () -> probe.remaining() <= 0);
  }

  /** The batch at which the noise of an epoch's steps stays below the distance they cover. */
  private double batchSize(double shift, double gap) {
    double ratio = noise / (smoothness + shift);
    double stable = Math.min(ratio * Math.sqrt(probe.terms()), ratio * noise / gap);
    return growth * Math.ceil(Math.max(probe.smallestBatch(), probe.isPaper() ? 1 : 2 * stable));
  }

  /** Runs epochs while they gain. Leaves the best iterate in z, and returns its residual. */
  private double descend(double shift, double gap, double[] w, double[] z, double target) {
    long size = (long) batchSize(shift, gap);
    double eta = 1 / (smoothness + shift);
    double steps = Math.max(2, (double) probe.terms() / size);
    if (probe.isPaper()) {
      eta = Math.min(1, Math.sqrt(size / steps)) / (2 * (smoothness + noise + shift));
    } else {
      steps = Math.min(steps, Math.ceil(4 / (eta * gap)));
    }
    double tau = Math.min(0.5, Math.sqrt(steps * eta * gap) / 2);
    double[] x = z.clone();
    double[] y = z.clone();
    double[] oldY = z.clone();
    double[] gradient = new double[z.length];
    double best = Double.POSITIVE_INFINITY;
    for (int idle = 0; idle < PATIENCE / tau && probe.remaining() > 0; idle++) {
      if (natasha == null) {
        Vectors.combine(1.5 / (1 + tau), y, 0.5 / (1 + tau), x, x);
        Vectors.axpy(-(1 - tau) / (1 + tau), oldY, x);
      } else {
        Vectors.copy(y, x);
      }
      hessian.multiply(x, gradient);
      Vectors.axpy(shift, x, gradient);
      if (Vectors.dot(x, gradient) < SINGULAR * shift * Vectors.dot(x, x)) {
        Vectors.copy(x, z);
        return Double.NaN;
      }
      Vectors.axpy(-1, w, gradient);
      double residual = Vectors.norm(gradient);
      if (residual < best) {
        idle = residual < 0.7 * best ? -1 : idle;
        best = residual;
        Vectors.copy(x, z);
      }
      if (residual <= target || !(residual < DIVERGENCE * best)) {
        break;
      }
      Vectors.copy(y, oldY);
      if (natasha == null) {
        epoch(gradient, shift, steps, size, eta);
      } else {
        natasha.run(gradient, shift, gap, size, smoothness, noise, offset);
      }
      Vectors.combine(1, x, 1, offset, y);
    }
    return best;
  }

  /** One SVRG epoch from the snapshot; {@code offset} ends as the distance from it. */
  private void epoch(double[] gradient, double shift, double steps, long size, double eta) {
    Vectors.combine(-eta, gradient, 0, gradient, offset);
    for (long t = 1; t < steps; t++) {
      probe.products().multiply(batch.draw(probe.search().random(), size), offset, product);
      for (int j = 0; j < offset.length; j++) {
        offset[j] -= eta * (product[j] + shift * offset[j] + gradient[j]);
      }
    }
  }
}
