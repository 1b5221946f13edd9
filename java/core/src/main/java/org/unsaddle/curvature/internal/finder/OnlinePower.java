package org.unsaddle.curvature.internal.finder;

import org.jspecify.annotations.Nullable;
import org.unsaddle.curvature.internal.Direction;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Hessian;

/**
 * The online power method w ← (I − ηH_I)·w on fresh batches I, which is Oja's algorithm with
 * Hessian products and the weak step of Neon2 with gradient differences.
 *
 * <p>After steps that add up to τ, the method resolves curvature of about 1/τ, and sampling noise σ
 * adds about ησ²/2b to that. The adaptive schedule holds the two level: η = 1/L and the batch b
 * grows with τ, until it is all terms or, on a stream, η falls instead.
 */
final class OnlinePower {
  private static final int FIRST_WINDOW = 8;
  private static final double WINDOW_SHARE = 0.25;
  private static final int PILOT_BATCHES = 8;

  /** ησ²τ/b is held at this value. */
  private static final double NOISE_ALLOWED = 2;

  /** Noise is held down from the start as if this many steps had been taken. */
  private static final int HEAD_START = 16;

  /** Noise makes the growth of a component uncertain by about this logarithm. */
  private static final double GROWTH_SLACK = 1;

  private static final long LARGEST_BATCH = 1 << 16;

  private final Probe probe;
  private final Batch batch;
  private final double[] product;
  private Recurrence iterate;
  private double smoothness;
  private double noise;
  private double elapsed;
  private double logExcess;

  /** Estimates L and σ, and draws a start. */
  OnlinePower(Probe probe) {
    this.probe = probe;
    batch = probe.newBatch();
    product = new double[probe.dimension()];
    iterate = Recurrence.power(probe.start(), 0);
    long pilot = probe.batchSize(PILOT_BATCHES * probe.smallestBatch());
    estimate(pilot);
    // A sample's norm that is mostly noise would make the steps needlessly short.
    while (noise > smoothness * Math.sqrt(pilot) / 4 && pilot < LARGEST_BATCH) {
      long larger = probe.batchSize(8.0 * pilot);
      if (larger <= pilot) {
        break;
      }
      pilot = larger;
      estimate(pilot);
    }
  }

  /** The bound on ‖H‖ in use; not positive when there is nothing to find. */
  double smoothness() {
    return smoothness;
  }

  /** An estimate of the smoothness of a single term. */
  double termSmoothness() {
    return smoothness + noise;
  }

  /** Whether the growth so far rules out an eigenvalue below −ε_H. */
  boolean hasRuledOut() {
    return !(logExcess >= probe.logLeastComponent() - (noise > 0 ? GROWTH_SLACK : 0));
  }

  /** Runs the adaptive schedule until it has an answer, or the search's work reaches a limit. */
  @Nullable Direction adapt(double workLimit) {
    double steps = probe.steps(0, 1);
    double taken = 0;
    while (smoothness > 0 && taken < steps && probe.products().work() < workLimit) {
      double window = Math.min(steps - taken, Math.ceil(FIRST_WINDOW + WINDOW_SHARE * taken));
      double ratio = noise / smoothness;
      double needed = ratio * ratio * Math.max(HEAD_START, elapsed * smoothness) / NOISE_ALLOWED;
      double wanted = Math.max(probe.smallestBatch(), needed);
      long size =
          probe.batchSize(
              probe.terms() == Batch.UNLIMITED ? Math.min(wanted, LARGEST_BATCH) : wanted);
      double share = size == probe.terms() || size >= needed ? 1 : size / needed;
      double eta = probe.tuning().get(Probe.STEP, () -> share / smoothness);
      double curvature = run(window, size, eta);
      taken += window;
      if (probe.isNegative(curvature)) {
        run(window, size, eta);
        Direction direction = probe.confirm(iterate.vector());
        if (direction != null) {
          return direction;
        }
      } else if (curvature > smoothness) {
        smoothness = probe.smoothness(() -> 1.5 * curvature);
      }
      if (Double.isNaN(curvature) || hasRuledOut() || probe.givesUpAt(iterate.vector())) {
        break;
      }
      if (size < probe.terms()) {
        noise = Math.max(0.9 * noise, probe.products().noise(iterate.vector(), size));
      }
    }
    return null;
  }

  /** Makes up to {@code runs} runs from fresh starts with a fixed step, as the theorems do. */
  @Nullable Direction repeat(double runs, double steps, long size, double eta) {
    for (int run = 0; run < runs && smoothness > 0; run++) {
      iterate = Recurrence.power(probe.start(), eta);
      logExcess = 0;
      double taken = 0;
      while (taken < steps && !hasRuledOut()) {
        double window = Math.min(steps - taken, Math.ceil(FIRST_WINDOW + WINDOW_SHARE * taken));
        double curvature = run(window, size, eta);
        taken += window;
        Direction direction = probe.isNegative(curvature) ? probe.confirm(iterate.vector()) : null;
        if (direction != null || Double.isNaN(curvature) || probe.givesUpAt(iterate.vector())) {
          return direction;
        }
      }
    }
    return null;
  }

  /** Takes some steps and returns their mean curvature, which is unbiased as batches are fresh. */
  private double run(double steps, long size, double eta) {
    iterate = Recurrence.power(iterate.vector(), eta);
    double[] w = iterate.vector();
    double sum = 0;
    long t = 0;
    do {
      probe.products().multiply(batch.draw(probe.search().random(), size), w, product);
      sum += Vectors.dot(w, product);
      iterate.advance(product);
    } while (++t < steps && Double.isFinite(sum) && probe.remaining() > 0);
    elapsed += t * eta;
    logExcess += iterate.logSize() - t * Math.log1p(eta * probe.tolerance());
    return Double.isFinite(sum) ? sum / t : Double.NaN;
  }

  private void estimate(long size) {
    try (Hessian hessian = probe.products().on(batch.draw(probe.search().random(), size))) {
      smoothness = probe.firstSmoothness(() -> probe.products().norm(hessian));
    }
    boolean samples = probe.batchSize(probe.smallestBatch()) < probe.terms();
    noise = samples ? probe.products().noise(iterate.vector(), size) : 0;
  }
}
