package org.unsaddle.curvature.internal.finder;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.unsaddle.curvature.internal.Direction;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Hessian;

/**
 * Runs a method for one fixed Hessian on a problem that has many.
 *
 * <p>A sample's Hessian has negative curvature that the mean lacks, and may lack some that the mean
 * has. So the sample grows whenever the problem refutes a direction, and an empty answer counts
 * only from a sample whose noise is well below ε_H.
 */
final class FixedSample {
  private static final long FIRST_SIZE = 256;
  private static final int GROWTH = 4;
  private static final double NOISE_MARGIN = 4;

  /** A sample is of no use unless the allowance pays for this many products with it. */
  private static final double FEWEST_PRODUCTS = 8;

  private FixedSample() {}

  /** Searches on all terms; a stream, or a batch size that the user fixed, is sampled. */
  static @Nullable Direction whole(Probe probe, Function<Hessian, Attempt> method) {
    return from(probe, probe.terms() == Batch.UNLIMITED ? FIRST_SIZE : probe.terms(), method);
  }

  /** Searches on the smallest sample that is enough. */
  static @Nullable Direction growing(Probe probe, Function<Hessian, Attempt> method) {
    return from(probe, Math.max(FIRST_SIZE, GROWTH * probe.smallestBatch()), method);
  }

  private static @Nullable Direction from(
      Probe probe, long first, Function<Hessian, Attempt> method) {
    Batch batch = probe.newBatch();
    long size = probe.sampleSize(first);
    while (true) {
      Attempt attempt;
      try (Hessian hessian = probe.products().on(batch.draw(probe.search().random(), size))) {
        attempt = method.apply(hessian);
      }
      Direction direction = attempt.negative() ? probe.confirm(attempt.vector()) : null;
      if (direction != null || batch.isAll() || probe.search().limits() != null) {
        return direction;
      }
      double enough = enough(probe, attempt.vector(), size);
      if (!attempt.negative() && !(enough > size)) {
        return null;
      }
      double wanted = GROWTH * (double) size;
      if (!attempt.negative()) {
        double affordable = size * probe.remaining() / probe.products().cost(size);
        wanted = Math.max(wanted, Math.min(enough, affordable / (8 * FEWEST_PRODUCTS)));
      }
      long next = probe.batchSize(wanted);
      if (next <= size || probe.remaining() < FEWEST_PRODUCTS * probe.products().cost(next)) {
        probe.leaveOffAt(attempt.vector());
        return null;
      }
      size = next;
    }
  }

  private static double enough(Probe probe, double[] vector, long size) {
    double ratio = NOISE_MARGIN * probe.products().noise(vector, size) / probe.tolerance();
    return ratio * ratio * (probe.isPaper() ? probe.logOdds() : 1);
  }
}
