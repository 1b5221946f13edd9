package org.unsaddle.certificate.internal;

import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.unsaddle.curvature.internal.Direction;
import org.unsaddle.curvature.internal.Finding;
import org.unsaddle.curvature.internal.LanczosCheck;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Hessian;
import org.unsaddle.problem.internal.SchurComplement;

/**
 * Shows that H ⪰ −share·M on a {@link SchurComplement}. In the metric, the curvatures of a problem
 * with two such groups come in pairs 1 ± σ, and the complement has 1 − (σ/(1 + share))² for each
 * pair. So a step of Lanczos on it does the work of two on H.
 */
final class ReducedCurvature {
  private ReducedCurvature() {}

  /**
   * As {@link LanczosCheck#runInMetric} in the problem's own metric. Returns null if the problem
   * has no complement, or if that leaves the question open.
   */
  static @Nullable Finding examine(
      Hessian hessian, double share, double depth, Supplier<LanczosCheck> lanczos) {
    try (SchurComplement complement = hessian.schurComplement(share)) {
      if (complement == null) {
        return null;
      }
      double atDepth = 1 - Math.pow((1 + depth) / (1 + share), 2);
      Hessian shifted = Hessian.shifted(complement, -atDepth);
      Finding finding = lanczos.get().run(shifted, atDepth, 0);
      if (finding.outcome() == Finding.Outcome.CLEAR) {
        double[] v = new double[complement.dimension()];
        Vectors.randomUnit(new SplittableRandom(v.length), v);
        double seen = Direction.measure(hessian, complement.lift(v)).curvature();
        return Finding.clear(seen, finding.failureProbability());
      }
      Direction low = finding.direction();
      return low == null
          ? null
          : negative(hessian, complement.lift(low.vector()), low.curvature() + atDepth, share);
    }
  }

  /** Scales z to length 1 in the metric, given zᵀ(H + share·M)z. */
  private static @Nullable Finding negative(
      Hessian hessian, double[] z, double shiftedForm, double share) {
    double[] product = new double[z.length];
    hessian.multiply(z, product);
    double form = Vectors.dot(z, product);
    double squaredLength = (shiftedForm - form) / share;
    if (!(form < 0 && squaredLength > 0)) {
      return null;
    }
    Vectors.scale(1 / Math.sqrt(squaredLength), z);
    double curvature = form / squaredLength;
    return new Finding(Finding.Outcome.NEGATIVE, curvature, new Direction(z, curvature), 0);
  }
}
